/* Files that misbehave, limits, and signals. */
#include "base/clock.h"
#include "tests/cli/grade/class.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Make $CC a script that runs a shell command first, if the file is one of odd*.c. It writes
 * beside the hand-ins, so it needs --sandbox=none. */
static void disturb_compiler(const char *command)
{
    write_text("cc.sh",
               text_of("class=%s\nif ls odd*.c >/dev/null 2>&1; then %s; fi\nexec cc \"$@\"\n",
                       scratch_path(""), command));
    ck_assert_int_eq(setenv("CC", text_of("sh %s", scratch_path("cc.sh")), true), 0);
    submit("odd.c", "peterson", NULL, NULL);
}

#define HANG "echo $$ >$class/pid && mv $class/pid $class/compiler; exec sleep 600"

static pid_t await_compiler(void)
{
    while (access("compiler", F_OK) != 0) /* Check has the deadline */
        clock_sleep(MILLISECOND);
    return (pid_t)strtol(read_file("compiler"), NULL, 10);
}

static void assert_compiler_gone(void)
{
    ck_assert_int_eq(kill(await_compiler(), 0), -1);
    assert_no_temporary_files();
}

static const char *const misdeeds[] = {
    "*(volatile int *)0 = 1;",
    "exit(0);",
    "abort();",
    "for (;;) continue;",
    "for (;;) puts(\"{\\\"verdict\\\": \\\"ok\\\"}\");",
};

START_TEST(bad_files_change_no_other_result)
{
    const size_t count = COUNT_OF(misdeeds);

    for (size_t i = 0; i < count; i++)
        submit_with(text_of("bad%zu.c", i), misdeeds[i]);

    json_t *alone = run_lab("grade mutex right.c wrong.c --json")->json;
    struct program *grade =
        run_shell("\"$LAB_PROGRAM\" grade mutex right.c bad*.c wrong.c --json --jobs=7");
    json_t *results = json_at(grade->json, "results");

    assert_status(grade, 1);
    ck_assert_str_eq(grade->err, "");
    ck_assert(json_equal(json_array_get(results, 0), json_at(alone, "results.0")));
    ck_assert(json_equal(json_array_get(results, count + 1), json_at(alone, "results.1")));
    ck_assert_int_eq(number_at(grade->json, "counts.invalid"), (long long)count);
    assert_lacks(grade->out, "does not compile");
    assert_no_temporary_files();
}
END_TEST

START_TEST(debugging_output_changes_nothing)
{
    submit_with("chatty.c", "printf(\"%1000000d\\n\", me);");

    struct program *grade = run_lab("grade mutex chatty.c --json");
    assert_status(grade, 0);
    ck_assert_str_eq(text_at(grade->json, "results.0.verdict"), "ok");
    ck_assert_str_eq(grade->err, "");
}
END_TEST

START_TEST(the_time_limit_covers_the_compiler)
{
    disturb_compiler(HANG);

    json_t *json = run_lab("grade --sandbox=none mutex odd.c --timeout=2 --json")->json;
    ck_assert_str_eq(text_at(json, "results.0.verdict"), "inconclusive");
    assert_contains(text_at(json, "results.0.limit"), "--timeout=2");
    assert_no_temporary_files();
}
END_TEST

START_TEST(the_time_limit_covers_the_search)
{
    submit("big.c", "filter", NULL, NULL);

    json_t *json =
        run_lab("grade mutex big.c --procs=8 --timeout=1 --max-memory=4096 --json")->json;
    ck_assert_str_eq(text_at(json, "results.0.verdict"), "inconclusive");
    assert_contains(text_at(json, "results.0.limit"), "--timeout=1");
}
END_TEST

START_TEST(a_search_stops_short_of_the_memory_limit)
{
    const char *const sanitizer = getenv("ASAN_OPTIONS");

    /* AddressSanitizer would hold on to freed memory, and that counts against the limit. */
    ck_assert_int_eq(setenv("ASAN_OPTIONS",
                            text_of("%s:quarantine_size_mb=0", sanitizer ? sanitizer : ""), true),
                     0);
    submit("big.c", "filter", NULL, NULL);

    json_t *json = run_lab("grade mutex big.c --procs=8 --max-memory=64 --json")->json;
    ck_assert_str_eq(text_at(json, "results.0.verdict"), "inconclusive");
    assert_contains(text_at(json, "results.0.limit"), "--max-memory=64");
}
END_TEST

START_TEST(the_memory_limit_covers_the_compiler)
{
    const long own = strtol(strstr(read_file("/proc/self/status"), "VmData:") + 7, NULL, 10);

    disturb_compiler("ulimit -H -d >$class/limit");
    assert_status(run_lab("grade --sandbox=none mutex odd.c --max-memory=200"), 0);

    /* In kilobytes, and on top of the grader's own, which a sanitizer makes vast. */
    const long limit = strtol(read_file("limit"), NULL, 10);
    ck_assert(limit >= 200L << 10 && limit < (300L << 10) + own);
}
END_TEST

START_TEST(jobs_run_at_once)
{
    /* Neither compiler goes on until the other has begun. */
    disturb_compiler(
        "cp odd*.c $class/met; until [ $(ls $class/met | wc -l) = 2 ]; do sleep 0.01; done");
    submit("odd2.c", "peterson", NULL, NULL);
    ck_assert_int_eq(mkdir("met", 0700), 0);
    assert_status(run_lab("grade --sandbox=none mutex odd.c odd2.c --jobs=2"), 0);
}
END_TEST

START_TEST(a_killed_check_costs_only_its_own_row)
{
    disturb_compiler(HANG);

    struct program *grade = start_lab("grade --sandbox=none mutex odd.c right.c --jobs=1 --json");
    (void)await_compiler();
    assert_status(
        run_shell("kill -KILL $(grep -ls '^PPid:.%ld$' /proc/[0-9]*/status | cut -d/ -f3)",
                  (long)grade->pid),
        0);
    finish_program(grade);
    ck_assert_str_eq(text_at(grade->json, "results.0.verdict"), "failed");
    assert_contains(text_at(grade->json, "results.0.error"), "SIGKILL");
    ck_assert_str_eq(text_at(grade->json, "results.1.verdict"), "ok");
    assert_compiler_gone();
}
END_TEST

static const int signals[] = {SIGINT, SIGTERM, SIGHUP};

START_TEST(a_signal_gives_what_is_known_and_spares_the_old_sheet)
{
    disturb_compiler(HANG);
    write_text("marks.csv", "last term");
    ck_assert(signal(SIGHUP, SIG_DFL) != SIG_ERR);

    struct program *grade =
        start_lab("grade --sandbox=none mutex right.c odd.c wrong.c --jobs=1 --csv=marks.csv");
    (void)await_compiler();
    ck_assert_int_eq(kill(-grade->pid, signals[_i]), 0);
    finish_program(grade);
    assert_status(grade, -signals[_i]);
    assert_contains(grade->out, "1 of 3 ok, 1 inconclusive, 1 not graded after SIG");
    ck_assert_str_eq(read_file("marks.csv"), "last term");
    assert_compiler_gone();
}
END_TEST

START_TEST(a_killed_grader_leaves_nothing)
{
    disturb_compiler(HANG);

    struct program *grade = start_lab("grade --sandbox=none mutex odd.c --csv=marks.csv");
    const pid_t compiler = await_compiler();
    ck_assert_int_eq(kill(grade->pid, SIGKILL), 0);
    while (rmdir("tmp") != 0) /* Check has the deadline */
        clock_sleep(MILLISECOND);
    finish_program(grade);
    ck_assert_int_eq(kill(compiler, 0), -1);
    ck_assert_int_ne(access("marks.csv", F_OK), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, class_begin, NULL);
    tcase_add_test(tests, bad_files_change_no_other_result);
    tcase_add_test(tests, debugging_output_changes_nothing);
    tcase_add_test(tests, the_time_limit_covers_the_compiler);
    tcase_add_test(tests, the_time_limit_covers_the_search);
    tcase_add_test(tests, a_search_stops_short_of_the_memory_limit);
    tcase_add_test(tests, the_memory_limit_covers_the_compiler);
    tcase_add_test(tests, jobs_run_at_once);
    tcase_add_test(tests, a_killed_check_costs_only_its_own_row);
    add_table_test(tests, a_signal_gives_what_is_known_and_spares_the_old_sheet, signals);
    tcase_add_test(tests, a_killed_grader_leaves_nothing);
}
