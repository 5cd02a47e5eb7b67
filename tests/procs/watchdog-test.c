/* Stuck runs are diagnosed, and slow ones never are. */
#include "base/clock.h"
#include "problems/mutex/mutex.h"
#include "shm/driver.h"
#include "shm/spin.h"
#include "tests/procs/rig.h"
#include "tests/support/suite.h"

#include <signal.h>

enum {
    LONG_ENOUGH = 8 /* ticks: twice what the watchdog needs to call a deadlock */
};

static void lock_in_a_cycle(int me)
{
    lab_mutex_lock(&props->m[me]);
    rig_meet();
    lab_mutex_lock(&props->m[(me + 1) % lab_procs()]);
}

static void lock_twice(int me)
{
    lab_mutex_lock(&props->m[me]);
    lab_mutex_lock(&props->m[me]);
}

static void keep_the_token(int me)
{
    if (me == 1)
        lab_sem_wait(&props->token);
    rig_meet();
    if (me == 0)
        lab_sem_wait(&props->token);
}

static void miss_the_signal(int me)
{
    lab_mutex_lock(&props->m[me]);
    lab_cond_signal(&props->cond);
    lab_cond_wait(&props->cond, &props->m[me]);
}

static void upgrade(int me)
{
    (void)me;
    lab_rwlock_rdlock(&props->rwlock);
    rig_meet();
    lab_rwlock_wrlock(&props->rwlock);
}

static void sleep_on_word(int me)
{
    (void)me;
    lab_futex_wait(&props->word, 0);
}

static void spin_on_word(int me)
{
    (void)me;
    while (!lab_load(&props->word))
        lab_pause();
}

static void spin_on_exchange(int me)
{
    (void)me;
    lab_store(&props->word, 1);
    while (lab_exchange(&props->word, 1))
        lab_pause();
}

static void spin_or_sleep(int me)
{
    if (me == 1)
        lab_sem_wait(&props->go);
    while (!lab_sem_trywait(&props->go))
        lab_pause();
}

static const struct {
    child_job *job;
    int workers;
    const char *sentence;
    const char *doing, *held; /* of worker 0 */
} deadlocks[] = {
    {lock_in_a_cycle, 3, "cycle: worker 0 → worker 1 → worker 2 → worker 0",
     "waits in mutex_lock(m[1]), held by worker 1", "m[0]"},
    {lock_twice, 1, "worker 0 waits for m[0], which it holds itself", "held by itself", "m[0]"},
    {keep_the_token, 2, "worker 0 waits for ever", "sem_wait(token), held by worker 1 (ended)", ""},
    {miss_the_signal, 1, "worker 0 waits for ever", "waits in cond_wait(cond, m[0])", ""},
    {upgrade, 2, "worker 0 and worker 1 wait", "rwlock_wrlock(rwlock), held by", "rwlock"},
    {sleep_on_word, 8, "worker 5 and 2 more wait", "waits in futex_wait(word, 0)", ""},
    {spin_on_word, 8, "worker 5 and 2 more wait", "spins on load(word)", ""},
    {spin_on_exchange, 2, "worker 0 and worker 1 wait", "spins on exchange(word, 1)", ""},
    {spin_or_sleep, 2, "worker 0 and worker 1 wait", "spins on sem_trywait(go)", ""},
};

START_TEST(a_deadlock_says_who_waits_for_what_and_who_holds_it)
{
    char text[SENTENCE_SIZE];

    rig_start(deadlocks[_i].job, deadlocks[_i].workers, PATIENT);
    ck_assert_int_eq(rig_finish(), ENDING_DEADLOCK);
    assert_contains(run.observer.violations[MUTEX_NO_DEADLOCK].sentence, deadlocks[_i].sentence);
    ck_assert(run.observer.broken & PROPERTY_BIT(MUTEX_PROGRESS));
    ck_assert(run.tree.workers[0].stopped && !process_tree_has_deaths(&run.tree));

    const struct moment moment = run_moment(&run);
    describe_doing(&moment, 0, text);
    assert_contains(text, deadlocks[_i].doing);
    describe_held(&moment, 0, text);
    ck_assert_str_eq(text, deadlocks[_i].held);
}

/* As on a busy machine, where each yield gives the processor away for a long time. */
static void spin_slowly(int me)
{
    (void)me;
    while (!lab_load(&props->word))
        if (!spin.never_yield)
            clock_sleep(20 * MILLISECOND);
}

START_TEST(spinners_are_diagnosed_however_slow_their_yields)
{
    rig_start(spin_slowly, 2, (struct run_settings){.timeout = 60, .jitter = _i});
    ck_assert_int_eq(rig_finish(), ENDING_DEADLOCK);
}

static atomic_bool *released;

/* Worker 0 is busy with something that is no shared operation. The others wait for it. */
static void dawdle(int me)
{
    if (me == 0) {
        while (!atomic_load(released))
            clock_sleep(MILLISECOND);
        lab_store(&props->word, 1);
        lab_sem_post(&props->go);
    } else if (me == 1) {
        lab_sem_wait(&props->go);
    } else {
        spin_on_word(me);
    }
}

static void start_dawdling(struct run_settings settings)
{
    released = share(sizeof *released);
    rig_start(dawdle, 3, settings);
}

static void assert_no_deadlock(enum ending expected)
{
    ck_assert_int_eq(rig_finish(), expected);
    ck_assert_uint_eq(run.observer.violations[MUTEX_NO_DEADLOCK].times, 0);
}

START_TEST(waiting_for_a_slow_worker_is_no_deadlock_and_costs_a_sleeper_nothing)
{
    start_dawdling(PATIENT);

    const pid_t sleeper = rig_await_blocked(1);
    rig_watch(1);

    const long switches = status_field(sleeper, "voluntary_ctxt_switches");
    rig_watch(LONG_ENOUGH);
    ck_assert_int_eq(status_field(sleeper, "voluntary_ctxt_switches"), switches);
    atomic_store(released, true);
    assert_no_deadlock(ENDING_FINISHED);
}

START_TEST(one_that_never_comes_is_a_timeout)
{
    start_dawdling((struct run_settings){.timeout = 0.4});
    assert_no_deadlock(ENDING_TIMEOUT);
}

/* In its slot, the stopped worker looks just as it did when it was stuck. */
START_TEST(a_worker_that_could_go_on_but_gets_no_processor_is_no_deadlock)
{
    start_dawdling(PATIENT);
    (void)rig_await_blocked(1);
    while (run_moment(&run).doings[2].activity != ACTIVITY_SPINNING)
        rig_watch(1);

    const pid_t starved = run.tree.workers[_i].pid;
    ck_assert_int_eq(kill(starved, SIGSTOP), 0);
    await_state(starved, 'T');
    atomic_store(released, true);
    while (process_tree_reaped(&run.tree) < 2)
        rig_watch(1);
    rig_watch(LONG_ENOUGH);
    ck_assert_int_eq(kill(starved, SIGCONT), 0);
    assert_no_deadlock(ENDING_FINISHED);
}

static void flip_for_ever(int me)
{
    for (;;) {
        lab_store(&props->word, me);
        lab_store(&props->word, -1);
        lab_pause();
    }
}

START_TEST(a_livelock_proves_nothing_and_times_out)
{
    rig_start(flip_for_ever, 2, (struct run_settings){.timeout = 0.4});
    assert_no_deadlock(ENDING_TIMEOUT);
}

/* It only reads, like a spinner, but it is getting somewhere. */
static void count_for_long(int me)
{
    (void)me;
    for (volatile long long left = LLONG_MAX; left > 0; left--)
        (void)lab_load(&props->word);
}

START_TEST(a_long_loop_of_reads_is_no_deadlock)
{
    rig_start(count_for_long, 1, (struct run_settings){.timeout = 0.6});
    assert_no_deadlock(ENDING_TIMEOUT);
}

static void walk_in(int me)
{
    (void)me;
}

START_TEST(a_long_delay_is_no_deadlock_and_the_timeout_can_allow_for_it)
{
    rig_start(walk_in, 1,
              (struct run_settings){.pace = 1000, .timeout = 0.1, .timeout_follows_pace = true});
    rig_watch(LONG_ENOUGH);
    run.settings.timeout = PATIENT.timeout;
    run_set_pace(&run, 0);
    assert_no_deadlock(ENDING_FINISHED);
}

START_TEST(a_paused_run_neither_moves_nor_times_out)
{
    released = share(sizeof *released);
    rig_start(dawdle, 2, PATIENT);
    (void)rig_await_blocked(1);
    run_set_paused(&run, true);
    atomic_store(released, true);
    run.settings.timeout = 0.1;
    rig_watch(LONG_ENOUGH);
    ck_assert_int_eq(process_tree_reaped(&run.tree), 0);
    run.settings.timeout = PATIENT.timeout;
    run_set_paused(&run, false);
    assert_no_deadlock(ENDING_FINISHED);
}

static void object_to_rest(const struct workload *workload, const void *state,
                           struct ruling *ruling)
{
    (void)workload, (void)state;
    ruling_break(ruling, MUTEX_FIFO, "at rest");
}

static void work_or_wait(int me)
{
    if (me == 1) {
        lab_sem_wait(&props->go);
    } else if (me == 2) {
        while (!atomic_load(released))
            clock_sleep(MILLISECOND);
    } else {
        step_work(INT_MAX, INT_MAX, NULL);
        lab_sem_post(&props->go);
    }
}

START_TEST(a_run_is_judged_at_rest_only_when_all_are_asleep_idle_or_at_work)
{
    released = share(sizeof *released);
    rig_start(work_or_wait, 3, (struct run_settings){.pace = 0.001, .timeout = 1000});
    rig_workload.judge.at_rest = object_to_rest;
    rig_watch(LONG_ENOUGH);
    ck_assert_uint_eq(run.observer.broken, 0);

    atomic_store(released, true);
    while (!run.observer.broken)
        rig_watch(1);
    ck_assert_int_eq(process_tree_reaped(&run.tree), 1);
    run_set_pace(&run, 0);
    assert_no_deadlock(ENDING_FINISHED);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_deadlock_says_who_waits_for_what_and_who_holds_it, deadlocks);
    tcase_add_loop_test(tests, spinners_are_diagnosed_however_slow_their_yields, 0, 2);
    tcase_add_test(tests, waiting_for_a_slow_worker_is_no_deadlock_and_costs_a_sleeper_nothing);
    tcase_add_test(tests, one_that_never_comes_is_a_timeout);
    tcase_add_loop_test(tests, a_worker_that_could_go_on_but_gets_no_processor_is_no_deadlock, 1,
                        3);
    tcase_add_test(tests, a_livelock_proves_nothing_and_times_out);
    tcase_add_test(tests, a_long_loop_of_reads_is_no_deadlock);
    tcase_add_test(tests, a_long_delay_is_no_deadlock_and_the_timeout_can_allow_for_it);
    tcase_add_test(tests, a_paused_run_neither_moves_nor_times_out);
    tcase_add_test(tests, a_run_is_judged_at_rest_only_when_all_are_asleep_idle_or_at_work);
}
