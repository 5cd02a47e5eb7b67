/* The verdict on a file does not depend on the compiler. */
#include "tests/loader/draft.h"

#include <stdlib.h>

/* The last has C23 as its default, as GCC 15 does. */
static const char *const compilers[] = {"cc", "clang", "./c23"};

/* Returns false if this machine lacks it. */
static bool use_compiler(size_t row)
{
    const char *const compiler = compilers[row % COUNT_OF(compilers)];

    save_script("c23", "exec cc -std=gnu2x \"$@\"");
    ck_assert_int_eq(setenv("CC", compiler, 1), 0);
    return run_shell("%s --version", compiler)->status == 0;
}

static const struct draft habits[] = {
    {.top = "_Static_assert(__STDC_VERSION__ == 201710L, \"C17\");"},
    {"static int next(); static int next(n) int n; { return n + 1; }", .enter = "next(me);"},
    {"static next(int n) { return n + 1; }", .enter = "next(me);"},
    {.enter =
         "typeof(me) nullptr = 0, constexpr = 0; lab_store(&lock->row[0], nullptr + constexpr);"},
    {"static int first(char *text) { return *text; }", .enter = "const char *a = \"\"; first(a);"},
    {.enter = "lab_store(&lock->row[0], later()); } int later(void) { return 1;"},
};

START_TEST(every_compiler_takes_the_habits_of_older_c)
{
    save_draft(&habits[(size_t)_i / COUNT_OF(compilers)]);
    if (!use_compiler((size_t)_i))
        return;

    const struct program *lab = run_lab("check mutex --solution=mine.c --procs=2");
    assert_status(lab, 0);
    ck_assert_str_eq(lab->err, "");
}

START_TEST(an_uninitialised_local_is_zero_and_gets_a_warning)
{
    const char *const text = save_draft(&(struct draft){
        .enter = "int unset; lab_store(&lock->row[0], unset); assert(!lab_load(&lock->row[0]));"});

    if (!use_compiler((size_t)_i))
        return;
    for (int run = 0; run < 2; run++) {
        const struct program *lab = run_lab("%s --solution=mine.c --procs=2 --json",
                                            run ? "mutex --pace=0" : "check mutex");

        assert_status(lab, 0);
        ck_assert_str_eq(text_at(lab->json, "verdict"), "ok");
        assert_contains(lab->err, text_of("mine.c:%d:", line_with(text, "int unset")));
        assert_contains(lab->err, "'unset'");
        assert_contains(lab->err, "uninitialized");
    }
}

/* An optimiser that takes an unset variable for undefined gives it the value of the other path. */
static const char *const set_on_one_path[] = {
    "int x; if (lab_load(&lock->row[1])) x = 7; assert(x == 0);",
    "int x; for (int i = 0; i < lab_load(&lock->row[1]); i++) x = 7; assert(x == 0);",
    "int x[2]; if (lab_load(&lock->row[1])) x[1] = 7; assert(x[1] == 0);",
    "bool x; if (lab_load(&lock->row[1])) x = true; assert(!x);",
};

START_TEST(a_local_is_zero_on_the_path_that_does_not_set_it)
{
    save_draft(&(struct draft){.enter = set_on_one_path[(size_t)_i / COUNT_OF(compilers)]});
    if (!use_compiler((size_t)_i))
        return;

    const struct program *lab = run_lab("check mutex --solution=mine.c --procs=2");
    assert_status(lab, 0);
}

START_TEST(grading_keeps_the_warning)
{
    save_draft(&(struct draft){.enter = "int unset; lab_store(&lock->row[0], unset);"});

    const struct program *lab = run_lab("grade mutex mine.c --procs=2 --json");
    assert_status(lab, 0);
    assert_contains(text_at(lab->json, "results.0.warnings"), "'unset'");
}

START_TEST(cc_may_name_another_standard)
{
    save_draft(&(struct draft){.top = "_Static_assert(__STDC_VERSION__ == 201112L, \"C11\");"});
    ck_assert_int_eq(setenv("CC", "cc -std=gnu11", 1), 0);

    const struct program *lab = run_lab("check mutex --solution=mine.c --procs=2");
    assert_status(lab, 0);
}

START_TEST(a_flag_that_an_old_compiler_refuses_is_left_out)
{
    save_draft(&(struct draft){0});
    save_script("old", "for flag; do case $flag in -ftrivial-* | -fno-finite-loops)\n"
                       "echo \"old: error: unrecognized option '$flag'\"; exit 1; esac; done\n"
                       "exec cc \"$@\"");
    ck_assert_int_eq(setenv("CC", "./old", 1), 0);

    const struct program *lab = run_lab("check mutex --solution=mine.c --procs=2");
    assert_status(lab, 0);
}

START_TEST(the_compiler_speaks_in_the_c_locale)
{
    save_draft(&(struct draft){.enter = "lock->held = 1;"});
    save_script("german", "[ \"$LC_ALL\" = C ] && exec cc \"$@\"\n"
                          "cc \"$@\" 2>&1 | sed s/error/Fehler/; exit 1");
    ck_assert_int_eq(setenv("CC", "./german", 1), 0);
    ck_assert_int_eq(setenv("LC_ALL", "de_DE.UTF-8", 1), 0);

    const struct program *lab = run_lab("check mutex --solution=mine.c");
    assert_status(lab, 2);
    assert_contains(lab->err, "allows no plain access");
}

START_TEST(every_compiler_gives_the_line_of_a_crash_in_inlined_code)
{
    save_draft(&(struct draft){0});
    save("crash.h", "static inline void crash(void) { *(volatile int *)0 = 1; }\n");
    if (use_compiler((size_t)_i))
        assert_refused(&(struct mistake){
            {"#include \"crash.h\"", .enter = "crash();"}, "SIGSEGV", "wild pointer", "crash();"});
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_compiler_takes_the_habits_of_older_c, 0,
                        (int)(COUNT_OF(habits) * COUNT_OF(compilers)));
    add_table_test(tests, an_uninitialised_local_is_zero_and_gets_a_warning, compilers);
    tcase_add_loop_test(tests, a_local_is_zero_on_the_path_that_does_not_set_it, 0,
                        (int)(COUNT_OF(set_on_one_path) * COUNT_OF(compilers)));
    tcase_add_test(tests, grading_keeps_the_warning);
    tcase_add_test(tests, cc_may_name_another_standard);
    tcase_add_test(tests, a_flag_that_an_old_compiler_refuses_is_left_out);
    tcase_add_test(tests, the_compiler_speaks_in_the_c_locale);
    add_table_test(tests, every_compiler_gives_the_line_of_a_crash_in_inlined_code, compilers);
}
