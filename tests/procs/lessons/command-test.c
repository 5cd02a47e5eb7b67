/* run-problem lesson: what comes with every lesson. */
#include "procs/lessons/frame/run.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

START_TEST(a_lesson_is_listed_explained_and_documented)
{
    const struct lesson *lesson = &lessons[_i];
    const char *path = text_of("procs/lessons/%s.c", lesson->name);
    const struct program *text = run_lab("lesson %s", lesson->name);
    const struct program *json = run_lab("lesson %s --json", lesson->name);

    assert_status(text, 0);
    assert_contains(text->out, path);
    assert_contains(text->out, lesson->manual);

    const char *why = text_at(json->json, "why");
    ck_assert_str_eq(text_at(json->json, "verdict"), "ok");
    ck_assert_uint_ge(json_array_size(json_at(json->json, "observed")), 4);
    ck_assert(strchr(why, '*') == NULL && why[strlen(why) - 1] == '.');
    assert_contains(text->out, text_of("\n\n%.30s", why));

    assert_contains(run_lab("lesson")->out, text_of("\n  %s ", lesson->name));
    ck_assert_str_eq(text_at(run_lab("lesson --json")->json, text_of("lessons.%d.name", _i)),
                     lesson->name);
    assert_contains(read_file(source_path("docs/processes.md")), text_of("`%s`", lesson->name));
}
END_TEST

START_TEST(its_printed_source_is_a_program_by_itself)
{
    const char *name = lessons[_i].name;
    const struct program *run =
        run_shell("cd %s && $LAB_PROGRAM lesson --source >lesson.h && "
                  "$LAB_PROGRAM lesson %s --source >mine.c && cc -pthread mine.c -lrt && ./a.out",
                  scratch_path(""), name);

    assert_status(run, 0);
    ck_assert_str_ne(run->out, "");
    ck_assert(strcmp(read_file(scratch_path("mine.c")),
                     read_file(source_path(text_of("procs/lessons/%s.c", name)))) == 0);
}
END_TEST

START_TEST(a_copy_of_the_program_needs_no_other_file)
{
    const struct program *run =
        run_shell("cd %s && cp $LAB_PROGRAM lab && PATH= ./lab lesson Shm_Attach && "
                  "PATH= ./lab lesson exec",
                  scratch_path(""));

    assert_status(run, 0);
    assert_contains(run->out, "hello from the guest");
    assert_contains(run->out, "program sh");
}
END_TEST

static const char *const refusals[][2] = {
    {"zombi", "did you mean 'zombie'"},     {"quantum", "choose from: address-space"},
    {"wait zombie", "unexpected argument"}, {"wait --source --json", "choose one"},
    {"wait --guest x", "unknown option"},
};

START_TEST(bad_usage_is_refused)
{
    const struct program *run = run_lab("lesson %s", refusals[_i][0]);

    assert_status(run, 2);
    assert_contains(run->err, refusals[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    int count = 0;

    while (lessons[count].name)
        count++;
    tcase_add_loop_test(tests, a_lesson_is_listed_explained_and_documented, 0, count);
    tcase_add_loop_test(tests, its_printed_source_is_a_program_by_itself, 0, count);
    tcase_add_test(tests, a_copy_of_the_program_needs_no_other_file);
    add_table_test(tests, bad_usage_is_refused, refusals);
}
