/* The sums, on trials that are made up. */
#include "problems/mutex/bench/bench.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "views/bench/report.h"

#include <signal.h>

static struct bench bench;

static void plan_bench(const char *locks, const char *sizes, int trials)
{
    struct error error = {0};

    bench.trials = trials;
    ck_assert(bench_add_locks(&bench, locks, &error));
    bench.baseline = bench_add_lock(&bench, "pthread", &error);
    ck_assert(bench.baseline && bench_add_sizes(&bench, sizes, &error));
    ck_assert(bench_plan(&bench, &error));
}

/* Two seconds, in which two workers enter so often. */
static void add(size_t place, uint64_t first, uint64_t second)
{
    result_add(&bench.results[place], &(struct trial){.seconds = 2,
                                                      .processor_seconds = 3,
                                                      .entries = {first, second},
                                                      .handovers = 10});
}

static json_t *conclude(void)
{
    static json_t *volatile report; /* kept, so that it is no leak */

    bench_conclude(&bench);
    return report = bench_json(&bench);
}

#define assert_figure(report, path, expected)                                                      \
    ck_assert_double_eq_tol(json_real_value(json_at(report, "results." path)), expected, 1e-9)

START_TEST(figures_are_medians_and_the_fastest_comes_first)
{
    plan_bench("pthread,tas", "2", 3);
    for (int i = 0; i < 3; i++)
        add(0, 100, 100);
    add(1, 1350, 450);
    add(1, 150, 50);
    add(1, 300, 100);

    json_t *report = conclude();
    ck_assert_str_eq(text_at(report, "verdict"), "ok");
    ck_assert_str_eq(text_at(report, "results.0.solution"), "tas");
    assert_figure(report, "0.per-second", 200);
    assert_figure(report, "0.slowest", 100);
    assert_figure(report, "0.fastest", 900);
    assert_figure(report, "0.spread", 0.8);
    assert_figure(report, "0.ratio", 2);
    assert_figure(report, "0.fairness", 0.8);
    assert_figure(report, "0.streak", 40);
    assert_figure(report, "0.cores", 1.5);
    assert_figure(report, "0.cpu-ns-per-entry", 7.5e6);
    assert_figure(report, "1.ratio", 1);
    assert_figure(report, "1.fairness", 1);
}

START_TEST(an_even_number_of_trials_gives_the_middle_of_two)
{
    plan_bench("pthread", "2", 2);
    add(0, 200, 0);
    add(0, 400, 0);

    json_t *report = conclude();
    assert_figure(report, "0.per-second", 150);
    assert_figure(report, "0.fairness", 0.5);
}

START_TEST(no_entries_give_no_ratio)
{
    plan_bench("pthread", "2", 1);
    add(0, 0, 0);

    json_t *report = conclude();
    ck_assert(json_is_null(json_at(report, "results.0.ratio")));
    ck_assert(json_is_null(json_at(report, "results.0.cpu-ns-per-entry")));
}

START_TEST(losing_updates_at_one_size_unranks_a_lock_at_all)
{
    plan_bench("tas", "1,2", 1);
    add(0, 900, 0);
    add(1, 100, 0);
    result_add(&bench.results[2], &(struct trial){.seconds = 1, .lost_updates = 1});
    add(3, 100, 100);

    json_t *report = conclude();
    ck_assert_str_eq(text_at(report, "results.1.solution"), "tas");
    ck_assert_str_eq(text_at(report, "results.1.flag"), "lost-updates");
    ck_assert(json_is_null(json_at(report, "results.1.per-second")));
    ck_assert_int_eq(number_at(report, "results.3.lost-updates"), 1);
}

static const struct {
    struct trial trial;
    const char *flag, *verdict;
} troubles[] = {
    {{.ending = TRIAL_STALLED}, "stalled", "inconclusive"},
    {{.ending = TRIAL_STRANDED}, "stranded", "inconclusive"},
    {{.ending = TRIAL_STALLED, .lost_updates = 3}, "lost-updates", "violated"},
    {{.ending = TRIAL_DEATH, .status = SIGSEGV}, "died", "failed"},
};

START_TEST(each_trouble_has_its_flag_and_verdict)
{
    plan_bench("pthread", "2", 2);
    add(0, 100, 100);
    result_add(&bench.results[0], &troubles[_i].trial);

    json_t *report = conclude();
    ck_assert_str_eq(text_at(report, "results.0.flag"), troubles[_i].flag);
    ck_assert_str_eq(text_at(report, "verdict"), troubles[_i].verdict);
    ck_assert(json_is_null(json_at(report, "results.0.per-second")));
}

START_TEST(a_busy_machine_is_noticed)
{
    const bool busy = _i;

    plan_bench("pthread", "2", 1);
    result_add(
        &bench.results[0],
        &(struct trial){.seconds = 2, .processor_seconds = busy ? 0.5 : 2, .entries = {1, 1}});
    ck_assert(json_equal(json_at(conclude(), "machine-busy"), json_boolean(busy)));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_busy_machine_is_noticed, 0, 2);
    tcase_add_test(tests, figures_are_medians_and_the_fastest_comes_first);
    tcase_add_test(tests, an_even_number_of_trials_gives_the_middle_of_two);
    tcase_add_test(tests, no_entries_give_no_ratio);
    tcase_add_test(tests, losing_updates_at_one_size_unranks_a_lock_at_all);
    add_table_test(tests, each_trouble_has_its_flag_and_verdict, troubles);
}
