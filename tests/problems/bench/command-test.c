/* run-problem bench, as a user runs it. */
#include "config.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <unistd.h>

#define BRIEF "bench --duration=0.005 --trials=2 --timeout=60 "

static json_t *result_of(const struct program *program, const char *solution, int procs)
{
    json_t *results = json_at(program->json, "results");

    for (size_t i = 0; i < json_array_size(results); i++) {
        json_t *result = json_array_get(results, i);

        if (strcmp(text_at(result, "solution"), solution) == 0 &&
            number_at(result, "procs") == procs)
            return result;
    }
    return NULL;
}

static bool is_ranked(const struct program *program, const char *solution, int procs)
{
    return json_is_real(json_at(result_of(program, solution, procs), "per-second"));
}

START_TEST(each_lock_is_measured_at_each_size_beside_pthread)
{
    struct program *bench = run_lab(BRIEF "--solution=TAS,futex_lock,tas --procs=2,1,2 --json");

    assert_status(bench, 0);
    ck_assert_uint_eq(json_array_size(json_at(bench->json, "results")), 6);
    for (int procs = 1; procs <= 2; procs++)
        ck_assert(is_ranked(bench, "tas", procs) && is_ranked(bench, "futex-lock", procs) &&
                  is_ranked(bench, "pthread", procs));
    ck_assert_uint_eq(json_array_size(json_at(bench->json, "results.0.trials")), 2);
    assert_contains(bench->err, "trial 2 of 2");
}

START_TEST(the_usual_locks_include_the_peers)
{
    struct program *bench = run_lab(BRIEF "--procs=1 --json");

    assert_status(bench, 0);
    ck_assert(is_ranked(bench, "adaptive", 1) && is_ranked(bench, "c11-tas", 1));
#ifdef HAVE_CK_SPINLOCK_H
    ck_assert(is_ranked(bench, "ck-fas", 1) && is_ranked(bench, "ck-ticket", 1));
#else
    assert_contains(run_lab("bench --solution=ck-fas")->err, "libck-dev");
#endif
}

START_TEST(a_lock_can_stand_beside_its_spinning_form)
{
    struct program *bench = run_lab(BRIEF "--solution=tas --baseline=tas:spin --procs=1 --json");

    assert_status(bench, 0);
    ck_assert_str_eq(text_at(result_of(bench, "tas", 1), "wait"), "yield");
    ck_assert_str_eq(text_at(result_of(bench, "tas:spin", 1), "wait"), "spin");
    ck_assert_ptr_null(result_of(bench, "pthread", 1));
    bench = run_lab(BRIEF "--solution=tas --wait=spin --procs=1 --json");
    ck_assert_str_eq(text_at(result_of(bench, "tas", 1), "wait"), "spin");
}

START_TEST(a_lock_is_measured_only_at_sizes_that_it_supports)
{
    struct program *bench = run_lab(BRIEF "--solution=peterson-3 --json");

    assert_status(bench, 0);
    ck_assert(is_ranked(bench, "peterson-3", 3));
    ck_assert_ptr_null(result_of(bench, "peterson-3", 2));
    ck_assert_uint_eq(json_array_size(json_at(bench->json, "skipped")), 3);
}

/* The workers are nearly always inside, so they overlap even on one core. */
START_TEST(no_lock_at_all_is_flagged_and_not_ranked)
{
    struct program *bench = run_lab("bench --solution=none --procs=8 --inside=1000000 --trials=2");

    assert_status(bench, 1);
    assert_contains(bench->out, "not ranked: lost ");
    assert_contains(bench->out, "check mutex --solution=none");
}

START_TEST(csv_has_a_row_for_each_result)
{
    struct program *bench = run_lab(BRIEF "--solution=tas --procs=1 --csv --quiet");

    assert_status(bench, 0);
    ck_assert_ptr_eq(strstr(bench->out, "solution,procs,wait,per-second,"), bench->out);
    assert_contains(bench->out, "\ntas,1,yield,");
    assert_contains(bench->out, "\npthread,1,yield,");
    ck_assert_str_eq(bench->err, "");
}

START_TEST(an_interrupted_bench_tells_what_it_knows)
{
    struct program *bench = start_lab("bench --solution=tas --procs=2 --duration=1000");
    char first;

    ck_assert_int_eq(read(bench->pipes[1], &first, 1), 1); /* of the progress line */
    ck_assert_int_eq(kill(-bench->pid, SIGINT), 0);
    finish_program(bench);
    assert_status(bench, -SIGINT);
    assert_contains(bench->out, "not measured");
    assert_contains(bench->out, "verdict: inconclusive");
}

static const char *const refusals[][2] = {
    {"--solution=tickit", "ticket"},
    {"--solution=tas,,ticket", "name is missing"},
    {"--solution=:spin", "name is missing"},
    {"--solution=peterson --procs=1,8", "only with --procs=2"},
    {"--procs=0", "from 1 to 64"},
    {"--procs=1,", "from 1 to 64"},
    {"--duration=0", "too short"},
    {"--trials=0", "from 1 to"},
    {"--timeout=0", "above 0"},
    {"--json --csv", "leave one out"},
};

START_TEST(bad_usage_is_refused)
{
    struct program *bench = run_lab("bench %s", refusals[_i][0]);

    assert_status(bench, 2);
    assert_contains(bench->err, refusals[_i][1]);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_lock_is_measured_at_each_size_beside_pthread);
    tcase_add_test(tests, the_usual_locks_include_the_peers);
    tcase_add_test(tests, a_lock_can_stand_beside_its_spinning_form);
    tcase_add_test(tests, a_lock_is_measured_only_at_sizes_that_it_supports);
    tcase_add_test(tests, no_lock_at_all_is_flagged_and_not_ranked);
    tcase_add_test(tests, csv_has_a_row_for_each_result);
    tcase_add_test(tests, an_interrupted_bench_tells_what_it_knows);
    add_table_test(tests, bad_usage_is_refused, refusals);
}
