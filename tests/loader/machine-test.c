/* Trouble with the machine while compiling is no fault of the file. */
#include "tests/loader/draft.h"

#include <stdlib.h>

static const char *const commands[] = {"check mutex --solution=mine.c",
                                       "mutex --pace=0 --solution=mine.c", "grade mutex mine.c"};

/* What a script does before it runs the compiler, or in place of that. A limit on memory is set
 * there, and not for the lab, because a lab that was built with a sanitizer could not start. */
static const char *const troubles[] = {
    "ulimit -f 8",
    "ulimit -n 6",
    "ulimit -v 30000",
    "ulimit -d 3000",
    "kill -KILL $$",
    "echo 'mine.c:9:1: fatal error: error writing to a.s: No space left on device'; exit 1",
    "echo 'cc: fatal error: cannot execute cc1: vfork: Resource temporarily unavailable'; exit 1",
    "echo 'cc: error while loading shared libraries: libc.so.6: failed to map segment'; exit 127",
};

static void assert_failed(const struct program *lab)
{
    assert_status(lab, 4);
    ck_assert_str_eq(text_at(lab->json, "verdict"), "failed");
    assert_no_temporary_files();
}

static void use_compiler_after(const char *commands_before)
{
    save_script("troubled", text_of("%s\nexec cc \"$@\"", commands_before));
    ck_assert_int_eq(setenv("CC", "./troubled", 1), 0);
}

START_TEST(a_compiler_in_trouble_is_a_failure)
{
    save_draft(&(struct draft){0});
    use_compiler_after(troubles[_i]);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        assert_failed(run_lab("%s --json", commands[i]));
}

static const char *const limits[] = {"-f 1", "-f 16", "-n 4", "-n 5", "-n 8"};

START_TEST(a_low_limit_on_the_lab_is_a_failure)
{
    save_draft(&(struct draft){0});
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        assert_failed(
            run_shell("exec 3>&- 4>&- 5>&- 6>&-; ulimit %s; exec \"$LAB_PROGRAM\" %s --json",
                      limits[_i], commands[i]));
}

START_TEST(trouble_in_mid_grading_is_not_called_a_compile_error)
{
    save_draft(&(struct draft){0});
    use_compiler_after("[ -f mine.c ] && ulimit -f 8");

    const struct program *lab = run_lab("grade mutex mine.c");
    assert_contains(lab->out, "1 failed");
    assert_lacks(lab->out, "does not compile");
    assert_no_temporary_files();
}

static const char *const mistakes[] = {
    "int x = ; /* Too many open files */",
    "#error No space left on device",
    "#include \"absent.h\"",
};

START_TEST(a_mistake_is_invalid_under_a_limit_and_whatever_it_quotes)
{
    save_draft(&(struct draft){.top = mistakes[_i]});

    const struct program *lab = run_shell("ulimit -f 1000; exec \"$LAB_PROGRAM\" %s", commands[0]);
    assert_status(lab, 2);
    assert_contains(lab->err, "does not compile");
}

static const char *const excesses[][2] = {
    {"ulimit -d 200000", "#include \"/dev/zero\""},
    {"ulimit -f 20000", "char huge[100000000] = {1};"},
};

START_TEST(a_file_that_exhausts_the_compiler_is_invalid)
{
    if (_i == 0 && run_shell("cc --version | grep -q clang")->status == 0)
        return; /* Clang reads a device as an empty file */
    save_draft(&(struct draft){.top = excesses[_i][1]});
    use_compiler_after(excesses[_i][0]);

    const struct program *lab = run_lab("%s", commands[0]);
    assert_status(lab, 2);
    assert_contains(lab->err, "does not compile");
    assert_no_temporary_files();
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_compiler_in_trouble_is_a_failure, troubles);
    add_table_test(tests, a_low_limit_on_the_lab_is_a_failure, limits);
    tcase_add_test(tests, trouble_in_mid_grading_is_not_called_a_compile_error);
    add_table_test(tests, a_mistake_is_invalid_under_a_limit_and_whatever_it_quotes, mistakes);
    add_table_test(tests, a_file_that_exhausts_the_compiler_is_invalid, excesses);
}
