/* Real trials, of locks that go wrong for certain. */
#include "base/child.h"
#include "problems/mutex/bench/trial.h"
#include "shm/spin.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static struct trial run_trial(const struct lab_solution *solution, int procs,
                              struct trial_settings settings)
{
    const int sizes[MAX_SIZES] = {procs, UNSET, UNSET};
    struct workload workload;
    struct error error = {0};
    struct trial trial;

    ck_assert_msg(problem_plan(&mutex_problem, solution, sizes, false, &workload, &error) &&
                      trial_run(&trial, &workload, &settings, &error),
                  "%s", error.message);
    ck_assert_int_eq(child_wait(-1, NULL, WNOHANG), -1);
    return trial;
}

static const struct lab_solution *built_in(const char *name)
{
    return problem_solution(&mutex_problem, name)->solution;
}

static const struct trial_settings patient = {.duration = 0.01, .timeout = 60};
static const struct trial_settings hasty = {.duration = 0.01, .timeout = 1};

static void do_nothing(void *shared, int me)
{
    (void)shared, (void)me;
}

static void never_return(void *shared, int me)
{
    (void)shared, (void)me;
    for (;;)
        pause();
}

static void die_of_a_signal(void *shared, int me)
{
    (void)shared, (void)me;
    (void)raise(SIGKILL);
}

static void insist_on_bare_spinning(void *shared, int me)
{
    (void)shared, (void)me;
    if (lab_driver || !spin.never_yield)
        _exit(EXIT_FAILURE);
}

#define LOCK_WITH(function)                                                                        \
    (&(struct lab_mutex_solution){.enter = (function), .leave = do_nothing}.common)

static const char *const sound_locks[] = {"adaptive", "semaphore", "clh", "manager",
                                          "pthread-robust"};

START_TEST(a_sound_lock_finishes_and_loses_nothing)
{
    const struct trial trial = run_trial(built_in(sound_locks[_i]), 3, patient);

    ck_assert_int_eq(trial.ending, TRIAL_FINISHED);
    ck_assert_uint_eq(trial.lost_updates, 0);
    ck_assert_double_ge(trial.seconds, patient.duration);
}

START_TEST(operations_are_bare_and_heed_the_wait_setting)
{
    struct trial_settings spinning = patient;

    spinning.never_yield = true;
    ck_assert_int_eq(run_trial(LOCK_WITH(insist_on_bare_spinning), 1, spinning).ending,
                     TRIAL_FINISHED);
    ck_assert_int_eq(run_trial(LOCK_WITH(insist_on_bare_spinning), 1, patient).ending, TRIAL_DEATH);
}

START_TEST(a_lock_that_admits_nobody_has_stalled)
{
    ck_assert_int_eq(run_trial(LOCK_WITH(never_return), 2, hasty).ending, TRIAL_STALLED);
}

START_TEST(a_lock_that_needs_everyone_strands_a_worker)
{
    const struct trial trial = run_trial(built_in("futex-alternation"), 2, hasty);

    ck_assert_int_eq(trial.ending, TRIAL_STRANDED);
    ck_assert_uint_eq(trial.lost_updates, 0);
}

START_TEST(a_death_ends_the_trial)
{
    const struct trial trial = run_trial(LOCK_WITH(die_of_a_signal), 2, patient);

    ck_assert_int_eq(trial.ending, TRIAL_DEATH);
    ck_assert_int_eq(WTERMSIG(trial.status), SIGKILL);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_sound_lock_finishes_and_loses_nothing, sound_locks);
    tcase_add_test(tests, operations_are_bare_and_heed_the_wait_setting);
    tcase_add_test(tests, a_lock_that_admits_nobody_has_stalled);
    tcase_add_test(tests, a_lock_that_needs_everyone_strands_a_worker);
    tcase_add_test(tests, a_death_ends_the_trial);
}
