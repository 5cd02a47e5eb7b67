/* Starters, and built-in solutions copied out as files. Set LAB_EVERY_COPY to try all of those. */
#include "base/embedded.h"
#include "problems/problem.h"
#include "tests/loader/draft.h"

#include <stdlib.h>

enum {
    USUAL_STRIDE = 6
};

static size_t stride(void)
{
    return getenv("LAB_EVERY_COPY") ? 1 : USUAL_STRIDE;
}

static bool has_protocol(const char *problem)
{
    return strcmp(problem, "race") != 0;
}

START_TEST(a_starter_compiles_cleanly_and_fails_the_check)
{
    const char *const problem = problems[_i]->name;
    const struct program *new = run_lab("new %s", problem);

    if (!has_protocol(problem)) {
        assert_status(new, 2);
        assert_contains(new->err, "no protocol");
        ck_assert_str_eq(new->out, "");
        return;
    }
    assert_status(new, 0);
    assert_contains(new->out, "lab_sem_wait(");
    assert_contains(new->out, text_of("run-problem check %s --solution=", problem));
    enter_scratch();
    save("mine.c", new->out);

    const struct program *check = run_shell("CC=\"${CC:-cc} -std=c11 -Wall -Wextra -Werror\" "
                                            "\"$LAB_PROGRAM\" check %s --solution=mine.c",
                                            problem);
    assert_status(check, 1);
}

START_TEST(a_copy_gets_the_verdicts_of_its_original)
{
    size_t count;
    const struct registration *original = &registrations(&count)[(size_t)_i * stride()];

    if (!has_protocol(original->problem))
        return;
    enter_scratch();
    save("copy.c", embedded_find(original->file)->text);

    const struct program *built_in =
        run_lab("check %s --json --solution=%s", original->problem, original->solution->name);
    const struct program *copy = run_lab("check %s --json --solution=copy.c", original->problem);
    assert_status(copy, built_in->status);
    ck_assert_int_le(copy->status, 1);
    for (const char *const *key = (const char *const[]){"options", "properties", "measures", NULL};
         *key; key++)
        ck_assert_msg(json_equal(json_at(built_in->json, *key), json_at(copy->json, *key)),
                      "%s differs in its %s", original->file, *key);
}

void add_tests(TCase *tests)
{
    size_t solutions;
    int count = 0;

    while (problems[count])
        count++;
    (void)registrations(&solutions);
    tcase_add_loop_test(tests, a_starter_compiles_cleanly_and_fails_the_check, 0, count);
    tcase_add_loop_test(tests, a_copy_gets_the_verdicts_of_its_original, 0,
                        (int)((solutions + stride() - 1) / stride()));
}
