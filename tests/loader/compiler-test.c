/* $CC, and the temporary folder that it works in. */
#include "base/clock.h"
#include "tests/loader/draft.h"

#include <glob.h>
#include <signal.h>
#include <stdlib.h>

static const struct {
    const char *compiler;
    int status;
    const char *words;
} compilers[] = {
    {"cc -DEXTRA='1 + 1' -O0 -Wall -Wextra -Werror", 0, ""},
    {"'./my cc'", 0, ""},
    {"", 2, "EXTRA"},
    {"no-such-compiler", 2, "install gcc or clang"},
    {"false", 2, "said nothing"},
    {"true", 2, "made no shared object"},
    {"cc -fno-such-flag", 2, "no-such-flag"},
    {"cc 'unclosed", 2, "is not understood"},
};

START_TEST(cc_names_the_compiler_and_its_arguments)
{
    save_draft(&(struct draft){.enter = "printf(\"%d\", EXTRA);"});
    save_script("my cc", "exec cc -DEXTRA=1 \"$@\"");
    ck_assert_int_eq(setenv("CC", compilers[_i].compiler, 1), 0);

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, compilers[_i].status);
    assert_contains(lab->err, compilers[_i].words);
    assert_no_temporary_files();
}

START_TEST(a_missing_temporary_folder_is_named)
{
    save_draft(&(struct draft){0});
    ck_assert_int_eq(setenv("TMPDIR", "absent", 1), 0);

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, 4);
    assert_contains(lab->err, "set TMPDIR");
}

/* The test's own deadline ends this wait. */
static void await_match(const char *pattern, bool wanted)
{
    for (bool matched = !wanted; matched != wanted; clock_sleep(MILLISECOND)) {
        glob_t found;

        matched = glob(pattern, 0, NULL, &found) == 0;
        if (matched)
            globfree(&found);
    }
}

static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGKILL};

START_TEST(a_signal_in_mid_compile_leaves_no_folder)
{
    save_draft(&(struct draft){0});
    save_script("slow", "touch \"$TMPDIR/begun\"; exec sleep 1000");
    ck_assert_int_eq(setenv("CC", "./slow", 1), 0);

    struct program *lab = start_lab("check mutex --solution=mine.c");
    await_match("tmp/*/begun", true);
    ck_assert_int_eq(kill(-lab->pid, signals[_i]), 0);
    finish_program(lab);
    assert_status(lab, -signals[_i]);
    if (signals[_i] == SIGKILL)
        await_match("tmp/*", false);
    assert_no_temporary_files();
}

void add_tests(TCase *tests)
{
    add_table_test(tests, cc_names_the_compiler_and_its_arguments, compilers);
    tcase_add_test(tests, a_missing_temporary_folder_is_named);
    add_table_test(tests, a_signal_in_mid_compile_leaves_no_folder, signals);
}
