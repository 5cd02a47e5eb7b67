/* Grading whole programs, and the assignment on the teachers' page. */
#include "tests/cli/grade/class.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define HEADERS "#include <assert.h>\n#include <stdio.h>\n#include <unistd.h>\n"

static void write_program(const char *name, const char *body)
{
    assert_status(run_shell("mkdir -p \"$(dirname '%s')\"", name), 0);
    write_text(name, text_of(HEADERS "int main(int argc, char **argv) { %s; return 0; }\n", body));
}

static json_t *grade(const char *arguments)
{
    const struct program *lab = run_shell("\"$LAB_PROGRAM\" grade --json %s", arguments);

    ck_assert_msg(json_at(lab->json, "results"), "%s", lab->err);
    return lab->json;
}

static void assert_verdicts(json_t *json, const char *expected)
{
    const char *found = "";

    for (size_t i = 0; i < json_array_size(json_at(json, "results")); i++)
        found = text_of("%s%s%s", found, i ? " " : "",
                        text_at(json, text_of("results.%zu.verdict", i)));
    ck_assert_msg(strcmp(found, expected) == 0, "%s, not %s: %.2000s", found, expected,
                  json_dumps(json, 0));
}

/* The first block of the page that begins with this text. */
static char *block(const char *start)
{
    const char *const page = read_file(source_path("docs/teachers.md"));

    assert_contains(page, text_of("\n%s", start));

    const char *const text = strstr(page, text_of("\n%s", start)) + 1;
    return text_of("%.*s", (int)(strstr(text, "```") - text), text);
}

START_TEST(the_assignment_on_the_teachers_page_gives_the_marks_that_it_shows)
{
    static const char *const answers[][2] = {
        {"ada", "sem_wait(&s->mutex); if (++s->count == n) sem_post(&s->gate); "
                "sem_post(&s->mutex); sem_wait(&s->gate); sem_post(&s->gate);"},
        {"ben", "sleep(1);"},
        {"cy", "if (++s->count == n) sem_post(&s->gate); sem_wait(&s->gate); sem_post(&s->gate);"},
    };
    const char *const handed = block("#include <semaphore.h>");
    const char *const hole = strstr(handed, "/* your code */");
    char *session = block("$ run-problem grade class/*");

    write_text("judge.sh", block("#!/bin/sh"));
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        assert_status(run_shell("mkdir -p class/%s", answers[i][0]), 0);
        write_text(text_of("class/%s/barrier.c", answers[i][0]),
                   text_of("%.*s%s%s", (int)(hole - handed), handed, answers[i][1], hole));
    }

    const char *const command = strsep(&session, "\n") + strlen("$ ");
    const char *rest = run_shell("PATH=\"${LAB_PROGRAM%%/*}:$PATH\"; %s", command)->out;
    for (char *line; (line = strsep(&session, "\n"));) {
        if (strstr(line, "..."))
            *strstr(line, "...") = '\0';
        assert_contains(rest, line);
        rest = strstr(rest, line) + strlen(line);
    }
    assert_contains(read_file("feedback/cy.html"), "4 of 10 points");
    assert_contains(read_file("marks.csv"), ",clean-exit,output-accepted,points,sandbox\n");
}
END_TEST

START_TEST(a_program_gets_the_result_of_its_own_check)
{
    write_program("my dir/it.c", "assert(argc == N)");

    json_t *result = json_at(grade("'my dir/it.c' -DN=1 -- word"), "results.0"), *value;
    json_t *check = run_shell("\"$LAB_PROGRAM\" check 'my dir/it.c' -DN=1 --json -- word")->json;
    const char *key;

    ck_assert_str_eq(text_at(result, "broken.0"), "no-crash");
    json_object_foreach(check, key, value)
        ck_assert_msg(json_equal(value, json_object_get(result, key)), "%s", key);
    assert_verdicts(grade("'my dir/it.c' -DN=2 -- word"), "ok");
}
END_TEST

START_TEST(a_folder_is_one_program)
{
    write_program("ada/src/main.c", "int two(void); assert(two() == 2)");
    write_text("ada/helper.c", "#include \"part.c\"\nint two(void) { return one() + 1; }\n");
    write_text("ada/part.c", "int one(void) { return 1; }\n");
    write_text("ada/._helper.c", "what an archiver left");
    ck_assert(mkdir("empty", 0700) == 0 && symlink("../ada/src/main.c", "empty/copy.c") == 0);

    write_program("barber/main.c", "");

    json_t *json = grade("ada/ empty missing barber");
    assert_verdicts(json, "ok invalid invalid ok");
    ck_assert_str_eq(text_at(json, "results.0.program"), "ada/src/main.c");
    assert_contains(text_at(json, "results.1.error"), "empty has no C file");
}
END_TEST

START_TEST(with_and_exec_take_the_folders_own_file_or_else_the_teachers)
{
    write_program("Ada King/main.c", "execl(\"./next\", \"next\", NULL)");
    write_program("Ada King/next.c", "");
    write_program("Ada King/other.c", "assert(argc == 2)");
    write_program("ben/main.c", "execl(\"./next\", \"next\", NULL)");
    write_program("ben/other.c", "assert(argc == 2)");
    write_program("next.c", "assert(!\"the teacher's\")");

    json_t *json = grade("Ada* ben --with='other.c 7' --exec=next.c");
    assert_verdicts(json, "ok violated");
    assert_contains(text_at(json, "results.1.counterexamples.no-crash.explanation"), "teacher's");
}
END_TEST

START_TEST(the_files_that_the_options_name_are_there)
{
    write_program("class/ada.c", "\n#include <course.h>\n"
                                 "putchar(getchar()); putchar(fgetc(fopen(argv[1], \"r\"))); "
                                 "putchar(fgetc(fopen(\"fixed.txt\", \"r\"))); putchar(LAST)");
    write_program("class/ben.c", "printf(\"abcx\")");
    assert_status(run_shell("mkdir inc && echo \"#define LAST 'd'\" >inc/course.h && echo a >in && "
                            "echo b >named && echo c >fixed.txt && printf abcd >wanted"),
                  0);

    const char *const common = "class/*.c -Iinc --stdin=in --share=fixed.txt";
    assert_verdicts(grade(text_of("%s --expect=wanted -- named", common)), "ok violated");
    assert_verdicts(grade(text_of("%s --judge='cat|cmp - wanted' -- named", common)),
                    "ok violated");
}
END_TEST

START_TEST(a_program_reads_beside_itself_only_without_the_sandbox)
{
    write_program("class/ada.c", "assert(!fopen(\"class/notes.txt\", \"r\"))");
    write_program("class/ben/main.c", "assert(!fopen(\"../ada.c\", \"r\"))");
    write_program("class/cy/main.c", "assert(fopen(\"mine.txt\", \"r\")); "
                                     "fclose(fopen(\"class/cy/new.txt\", \"w\"))");
    write_text("class/notes.txt", "private");
    write_text("class/cy/mine.txt", "data");
    assert_verdicts(grade("--sandbox=require class/ada.c class/ben class/cy"), "ok ok ok");
    assert_verdicts(grade("--sandbox=none class/ada.c class/ben class/cy"), "violated violated ok");
    ck_assert_int_ne(access("class/cy/new.txt", F_OK), 0);
}
END_TEST

START_TEST(no_one_file_chooses_how_the_others_are_judged)
{
    write_program("one.c", "");
    write_program("two.c", "");

    json_t *json = grade("one.c right.c wrong.c");
    ck_assert_str_eq(text_at(json, "problem"), "mutex");
    assert_verdicts(json, "invalid ok violated");
    assert_verdicts(grade("right.c one.c two.c"), "invalid ok ok");
}
END_TEST

START_TEST(a_search_that_is_too_large_keeps_to_the_limits)
{
    write_program("endless.c", "static long n; for (;;) n++, sleep(1)");

    json_t *json = grade("endless.c --timeout=0.2 --points=no-crash:1");
    assert_verdicts(json, "inconclusive");
    ck_assert_double_eq(json_number_value(json_at(json, "results.0.points")), 0);
}
END_TEST

static const char *const refusals[][2] = {
    {"--judge=./absent", "--judge: cannot run"}, {"--stdin=absent", "cannot read absent"},
    {"--expect=tmp", "an ordinary file"},        {"-labsent", "even an empty program"},
    {"--require=speed", "no property"},          {"--points=output-accepted:1", "not judged here"},
    {"--share=absent", "cannot read --share"},
};

START_TEST(the_teachers_mistake_is_refused_before_the_first_program)
{
    write_program("one.c", "");

    const struct program *lab = run_lab("grade one.c %s", refusals[_i][0]);
    ck_assert_int_gt(lab->status, 1);
    ck_assert_str_eq(lab->out, "");
    assert_contains(lab->err, refusals[_i][1]);
    assert_no_temporary_files();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, class_begin, NULL);
    tcase_add_test(tests, the_assignment_on_the_teachers_page_gives_the_marks_that_it_shows);
    tcase_add_test(tests, a_program_gets_the_result_of_its_own_check);
    tcase_add_test(tests, a_folder_is_one_program);
    tcase_add_test(tests, with_and_exec_take_the_folders_own_file_or_else_the_teachers);
    tcase_add_test(tests, the_files_that_the_options_name_are_there);
    tcase_add_test(tests, no_one_file_chooses_how_the_others_are_judged);
    tcase_add_test(tests, a_search_that_is_too_large_keeps_to_the_limits);
    add_table_test(tests, the_teachers_mistake_is_refused_before_the_first_program, refusals);
    if (bubblewrap_works())
        tcase_add_test(tests, a_program_reads_beside_itself_only_without_the_sandbox);
}
