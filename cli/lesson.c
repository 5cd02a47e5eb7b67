/* run-problem lesson */
#include "base/clock.h"
#include "base/embedded.h"
#include "base/interrupt.h"
#include "base/json.h"
#include "base/names.h"
#include "base/text.h"
#include "cli/commands.h"
#include "cli/options.h"
#include "procs/lessons/frame/run.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_LESSONS = 63
};

static const struct lesson *choose(const char *typed)
{
    const char *names[MAX_LESSONS + 1] = {0};

    for (size_t i = 0; lessons[i].name; i++) {
        assert(i < MAX_LESSONS);
        names[i] = lessons[i].name;
    }
    return &lessons[names_choose(typed, names, "lesson")];
}

/* A lesson's file, or for NULL the header that they share. */
static const struct embedded_file *source_of(const struct lesson *lesson)
{
    char path[128];

    snprintf(path, sizeof path, "procs/lessons/%s.%s", lesson ? lesson->name : "lesson",
             lesson ? "c" : "h");

    const struct embedded_file *file = embedded_find(path);
    assert(file);
    return file;
}

/* The comment that opens the lesson's file, with each paragraph on one line. Free it. */
static char *explanation_of(const struct lesson *lesson)
{
    const char *from = source_of(lesson)->text + strlen("/* ");
    const char *end = strstr(from, "*/");
    char *text = must_allocate((size_t)(end - from) + 1, 1);
    char *to = text;

    while (from < end) {
        const char *line_end = memchr(from, '\n', (size_t)(end - from));

        to = mempcpy(to, from, (size_t)((line_end ? line_end : end) - from));
        if (!line_end)
            break;
        from = line_end + strspn(line_end, "\n *");
        to = stpcpy(to, strncmp(line_end, "\n *\n", 4) == 0 ? "\n\n" : " ");
    }
    while (to > text && to[-1] == ' ')
        *--to = '\0';
    return text;
}

static json_t *describe(const struct lesson *lesson, const char *name_key)
{
    json_t *object = json_object();

    json_put(object, name_key, json_text(lesson->name));
    json_put(object, "summary", json_text(lesson->summary));
    json_put(object, "source", json_text(source_of(lesson)->path));
    json_put(object, "manual", json_text(lesson->manual));
    return object;
}

static void list_as_json(void)
{
    json_t *object = json_object();
    json_t *list = json_array();

    for (const struct lesson *lesson = lessons; lesson->name; lesson++)
        json_add(list, describe(lesson, "name"));
    json_put(object, "lessons", list);
    json_print(object);
}

static void list_as_text(void)
{
    say_in(STYLE_BOLD, "Lessons, in teaching order:");
    say("\n\n");
    for (const struct lesson *lesson = lessons; lesson->name; lesson++) {
        say("  ");
        say_padded(STYLE_ACCENT, 15, lesson->name);
        say("%s\n", lesson->summary);
    }
    say("\nRun one with 'run-problem lesson NAME'. Add --source to read its code.\n");
}

static void report_as_json(const struct lesson *lesson, struct lesson_result *result,
                           enum status status)
{
    json_t *object = describe(lesson, "lesson");
    json_t *observed = json_array();
    char *why = explanation_of(lesson);

    json_put(object, "verdict", json_text(status_name(status)));
    if (result->error.kind != ERROR_NONE)
        json_put(object, "error", json_text(result->error.message));
    if (interrupt_signal())
        json_put(object, "interrupted", json_integer(interrupt_signal()));
    for (char *rest = result->output; rest && *rest;)
        json_add(observed, json_text(strsep(&rest, "\n")));
    json_put(object, "observed", observed);
    json_put(object, "why", json_text(why));
    json_print(object);
    free(why);
}

static void say_observed(char *output, const char *indent)
{
    while (output && *output) {
        const char *line = strsep(&output, "\n");

        say("%s%s\n", *line ? indent : "", line);
    }
}

static void say_why(const struct lesson *lesson)
{
    char *why = explanation_of(lesson);

    say("\n");
    for (char *rest = why; rest;) {
        say_wrapped(STYLE_PLAIN, 0, strsep(&rest, "\n"));
        if (rest && *rest == '\n')
            say("\n");
    }
    say("\nSource: %s (--source prints it)\nManual: %s\n", source_of(lesson)->path, lesson->manual);
    free(why);
}

static enum status teach(const struct lesson *lesson, double timeout, bool json, bool quiet)
{
    struct lesson_result result = {0};
    enum status status = STATUS_OK;

    if (!interrupt_catch(&result.error))
        die_of(&result.error);
    if (!lesson_run(lesson, (int64_t)(timeout * SECOND), &result))
        status = result.timed_out || interrupt_signal() ? STATUS_INCONCLUSIVE : STATUS_FAILED;

    if (json) {
        report_as_json(lesson, &result, status);
    } else if (quiet) {
        say_observed(result.output, "");
    } else {
        say_in(STYLE_BOLD, "%s: %s", lesson->name, lesson->summary);
        say("\n\n");
        say_observed(result.output, "  ");
        if (status == STATUS_OK)
            say_why(lesson);
    }
    if (result.error.kind != ERROR_NONE)
        complain("lesson %s: %s", lesson->name, result.error.message);
    return status;
}

enum status command_lesson(int argc, char **argv)
{
    bool source = false, quiet = false, json = false;
    double timeout = 10;
    const struct option_row rows[] = {
        {"source", NULL, "print the lesson's C file; with no NAME, the lesson.h that it includes",
         .flag = &source},
        {"quiet", NULL, "only what was observed", .flag = &quiet},
        {"json", NULL, "one JSON object and nothing else", .flag = &json},
        {"timeout", "SECONDS", "give up after this long (default 10)", .real = &timeout,
         .most = 86400},
    };
    struct options options = {
        .command = "lesson",
        .operands = "[NAME]",
        .about = "Demonstrate one fact about processes, with a real experiment. With no NAME, list "
                 "the lessons.",
        .most_operands = 1,
    };

    /* Not for users: a lesson is starting a second program (see struct lesson). */
    if (argc == 4 && strcmp(argv[2], "--guest") == 0 && choose(argv[1])->main_with_arguments)
        lesson_enter(choose(argv[1]), argc, argv);

    for (size_t i = 0; i < COUNT_OF(rows); i++)
        options_add(&options, rows[i]);

    const struct lesson *lesson = options_parse(&options, argc, argv) ? choose(argv[0]) : NULL;
    status_use_json(json);
    if (source && json)
        die(STATUS_INVALID, "--source and --json both take all of the output; choose one");
    if (timeout <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number above 0");

    if (source)
        say("%s", source_of(lesson)->text);
    else if (lesson)
        return teach(lesson, timeout, json, quiet);
    else if (json)
        list_as_json();
    else
        list_as_text();
    return STATUS_OK;
}
