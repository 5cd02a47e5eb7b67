#include "tests/programs/homework.h"

#include "tests/support/suite.h"

#include <unistd.h>

enum {
    MOST_ARGUMENTS = 32
};

void write_program(const char *name, const char *text)
{
    static const char *const headers[] = {
        "assert",   "errno",     "fcntl",    "limits",    "mqueue",  "poll",
        "pthread",  "semaphore", "signal",   "stdatomic", "stdio",   "stdlib",
        "string",   "sys/file",  "sys/mman", "sys/msg",   "sys/sem", "sys/shm",
        "sys/stat", "sys/time",  "sys/wait", "time",      "unistd",
    };
    const char *all = "#define _GNU_SOURCE\n";

    for (size_t i = 0; i < COUNT_OF(headers); i++)
        all = text_of("%s#include <%s.h>\n", all, headers[i]);
    all = text_of("%s#define SHARED(size) mmap(NULL, size, PROT_READ | PROT_WRITE, "
                  "MAP_SHARED | MAP_ANONYMOUS, -1, 0)\n",
                  all);
    text = text_of("#include \"usual.h\"\n%s\n", text);
    (void)lab_program(); /* it may have to be found from the old folder */
    ck_assert_int_eq(chdir(scratch_path("")), 0);
    write_file("usual.h", all, strlen(all));
    write_file(name, text, strlen(text));
}

struct program *check_json_of(const char *arguments)
{
    struct program *const check = run_shell("exec \"$LAB_PROGRAM\" check --json %s", arguments);

    ck_assert_msg(check->json, "status %d: %.1500s", check->status, check->err);
    return check;
}

const char *properties_that(json_t *report, const char *answer)
{
    const char *names = "", *name;
    json_t *value;

    json_object_foreach(json_at(report, "properties"), name, value)
        if (strcmp(json_string_value(value), answer) == 0)
            names = text_of("%s%s%s", names, names[0] ? " " : "", name);
    return names;
}

struct program *run_replay(json_t *arguments)
{
    const char *argv[MOST_ARGUMENTS + 3] = {lab_program(), text_at(arguments, "0"), "--json"};

    ck_assert_uint_le(json_array_size(arguments), MOST_ARGUMENTS);
    for (size_t i = 1; i < json_array_size(arguments); i++)
        argv[i + 2] = json_string_value(json_array_get(arguments, i));

    struct program *const replay = start_program(argv);
    finish_program(replay);
    ck_assert_msg(replay->json, "%s gives status %d: %.1500s", json_dumps(arguments, 0),
                  replay->status, replay->err);
    return replay;
}

void assert_faults_replay(json_t *report)
{
    const char *name;
    json_t *answer;

    json_object_foreach(json_at(report, "properties"), name, answer) {
        if (strcmp(json_string_value(answer), "violated") != 0)
            continue;

        const struct program *const replay =
            run_replay(json_at(report, text_of("counterexamples.%s.replay", name)));
        ck_assert_msg(strstr(properties_that(replay->json, "violated"), name),
                      "the replay does not break %s: %.1500s", name, replay->out);
    }
}

json_t *assert_judged_rightly(const struct homework *homework)
{
    write_program("hw.c", homework->text);

    const struct program *const check =
        check_json_of(text_of("hw.c --timeout=100 %s", homework->options));
    const char *const violated = properties_that(check->json, "violated");

    ck_assert_msg(strcmp(violated, homework->violated) == 0,
                  "it finds \"%s\", not \"%s\", in: %.900s", violated, homework->violated,
                  homework->text);
    ck_assert_str_eq(properties_that(check->json, "unknown"), "");
    if (homework->says)
        assert_contains(check->out, homework->says);
    return check->json;
}
