/* An operator that quietly stopped matching would leave the mutation test with less to catch. */
#include "tests/problems/mutation.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

static const char source[] = "/* while (a == 0)\n"
                             " * lab_sem_post(&a); */\n"
                             "static void init(void *shared)\n"
                             "{\n"
                             "    lab_sem_init(&a, 0, \"a\");\n"
                             "    lab_sem_init(&b, 1, \"b\");\n"
                             "}\n"
                             "static void enter(void *shared, int me)\n"
                             "{\n"
                             "    const int x = lab_load(&w); /* 0 or 1 */\n"
                             "    lab_store(&v, x);\n"
                             "\n"
                             "    lab_cond_broadcast(&c);\n"
                             "    while (x > 0 && x != me)\n"
                             "        lab_pause();\n"
                             "}\n"
                             "static int take(void *shared)\n"
                             "{\n"
                             "    if (x)\n"
                             "        lab_sem_post(&a);\n"
                             "    lab_sem_post(&a);\n"
                             "}\n"
                             "static void close_shop(void *shared)\n"
                             "{\n"
                             "    lab_sem_post(&b);\n"
                             "}\n";

static const char *const names[] = {
    "init first-value: lab_sem_init(&a, 0 + 1, \"a\");",
    "init first-value: lab_sem_init(&b, 1 + 1, \"b\");",
    "init first-value: lab_sem_init(&b, 1 - 1, \"b\");",
    "enter drop: { /* lab_store(&v, x); */ }",
    "enter skip-for-one: { if (me != 1) lab_store(&v, x); }",
    "enter swap: lab_cond_broadcast(&c); lab_store(&v, x);",
    "enter drop: { /* lab_cond_broadcast(&c); */ }",
    "enter skip-for-one: { if (me != 1) lab_cond_broadcast(&c); }",
    "enter broadcast-to-signal: lab_cond_signal(&c);",
    "enter while-to-if: if (x > 0 && x != me)",
    "enter comparison: while (x > 0 && x == me)",
    "enter comparison: while (x >= 0 && x != me)",
    "enter condition: while (x > 0 || x != me)",
    "enter constant: while (x > 1 && x != me)",
    "take drop: { /* lab_sem_post(&a); */ }",
    "take drop: { /* lab_sem_post(&a); */ } #2",
};

START_TEST(a_source_has_just_these_mutants)
{
    struct mutant mutants[MAX_MUTANTS_PER_FILE];
    const size_t count = mutate(source, mutants);

    for (size_t i = 0; i < count && i < COUNT_OF(names); i++)
        ck_assert_str_eq(mutants[i].name, names[i]);
    ck_assert_uint_eq(count, COUNT_OF(names));
}

START_TEST(a_swap_changes_two_lines_and_moves_no_other)
{
    const char *const path = scratch_path("source.c");
    struct mutant mutants[MAX_MUTANTS_PER_FILE];
    const size_t count = mutate(source, mutants);
    size_t swap = 0;

    while (swap < count && !strstr(mutants[swap].name, "swap"))
        swap++;
    ck_assert_uint_lt(swap, count);
    write_file(path, source, strlen(source));
    ck_assert_str_eq(run_shell("sed %s %s | sed -n 11,14p", mutants[swap].edit, path)->out,
                     "lab_cond_broadcast(&c); lab_store(&v, x);\n\n\n"
                     "    while (x > 0 && x != me)\n");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_source_has_just_these_mutants);
    tcase_add_test(tests, a_swap_changes_two_lines_and_moves_no_other);
}
