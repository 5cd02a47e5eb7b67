/* The operations that refuse, wait and wake, bare, between forked processes. */
#include "base/clock.h"
#include "tests/shm/fixture.h"
#include "tests/support/children.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <glob.h>
#include <signal.h>
#include <unistd.h>

static child_job *sleepers_job;

static void begin_job(int me)
{
    lab_store(&s->begun, true);
    sleepers_job(me);
    child_assert(primitives_failure.kind == ERROR_NONE);
}

/* Start a child, and wait until it has fallen asleep in its job. */
static pid_t spawn_sleeper(child_job *job, int me)
{
    sleepers_job = job;
    lab_store(&s->begun, false);

    const pid_t pid = spawn(begin_job, me);
    while (!lab_load(&s->begun))
        clock_sleep(MILLISECOND);
    await_state(pid, 'S');
    return pid;
}

START_TEST(a_semaphore_is_a_named_one_whose_name_is_already_gone)
{
    glob_t found;

    assert_contains(read_file("/proc/self/maps"), "/dev/shm/sem.");
    ck_assert_int_eq(glob(text_of("/dev/shm/sem.ipclab-%ld-*", (long)getpid()), 0, NULL, &found),
                     GLOB_NOMATCH);
    primitives_release(&objects);
    assert_lacks(read_file("/proc/self/maps"), "/dev/shm/sem.");
}

static void try_for_token(int me)
{
    (void)me;
    if (lab_sem_trywait(&s->one))
        lab_fetch_add(&s->count, 1);
}

START_TEST(one_token_goes_to_one_trywait)
{
    lab_sem_post(&s->one);
    ck_assert_int_eq(lab_sem_getvalue(&s->one), 2);
    run_together(try_for_token, PROCS);
    ck_assert_int_eq(lab_load(&s->count), 2);
    ck_assert_int_eq(lab_sem_getvalue(&s->one), 0);
}

static void note_signal(int signal)
{
    (void)signal;
    lab_store(&s->word, 1);
}

static void wait_for_token(int me)
{
    (void)me;
    lab_sem_wait(&s->none);
    child_assert(lab_load(&s->count) == 1);
}

START_TEST(a_semaphore_wait_outlasts_a_signal_and_ends_at_a_post)
{
    ck_assert_int_eq(sigaction(SIGUSR1, &(struct sigaction){.sa_handler = note_signal}, NULL), 0);

    const pid_t waiter = spawn_sleeper(wait_for_token, 0);
    ck_assert_int_eq(kill(waiter, SIGUSR1), 0);
    while (!lab_load(&s->word))
        clock_sleep(MILLISECOND);
    await_state(waiter, 'S');
    lab_store(&s->count, 1);
    lab_sem_post(&s->none);
    ck_assert_int_eq(join(waiter), 0);
}

static void try_lock(int expected)
{
    child_assert(lab_mutex_trylock(mutex) == expected);
}

static void unlock(int expected)
{
    child_assert(lab_mutex_unlock(mutex) == expected);
}

static void lock_twice(int me)
{
    (void)me;
    child_assert(lab_mutex_lock(mutex) == 0);
    child_assert(lab_mutex_lock(mutex) == 0);
}

START_TEST(a_normal_mutex_blocks_its_holder_and_lets_a_stranger_unlock)
{
    const pid_t holder = spawn_sleeper(lock_twice, 0);

    ck_assert_int_eq(lab_mutex_unlock(mutex), 0);
    ck_assert_int_eq(join(holder), 0);
}

START_TEST(an_errorcheck_mutex_refuses_both)
{
    mutex = &s->mutexes[LAB_MUTEX_ERRORCHECK];
    ck_assert_int_eq(lab_mutex_lock(mutex), 0);
    ck_assert_int_eq(lab_mutex_lock(mutex), EDEADLK);
    ck_assert_int_eq(join(spawn(unlock, EPERM)), 0);
    ck_assert_int_eq(join(spawn(try_lock, false)), 0);
}

START_TEST(a_recursive_mutex_is_free_only_after_the_last_unlock)
{
    mutex = &s->mutexes[LAB_MUTEX_RECURSIVE];
    lock_twice(0);
    unlock(0);
    ck_assert_int_eq(join(spawn(try_lock, false)), 0);
    unlock(0);
    ck_assert_int_eq(join(spawn(try_lock, true)), 0);
}

static void lock_and_stay(int me)
{
    (void)me;
    child_assert(lab_mutex_lock(mutex) == 0);
    for (;;)
        pause();
}

static void recover_lock(int me)
{
    (void)me;
    child_assert(lab_mutex_lock(mutex) == EOWNERDEAD);
    lab_mutex_consistent(mutex);
    unlock(0);
}

START_TEST(a_robust_mutex_tells_a_waiter_that_its_holder_died)
{
    mutex = &s->mutexes[LAB_MUTEX_ROBUST];

    const pid_t holder = spawn_sleeper(lock_and_stay, 0);
    const pid_t waiter = spawn_sleeper(recover_lock, 0);
    ck_assert_int_eq(kill(holder, SIGKILL), 0);
    ck_assert_int_eq(join(holder), -SIGKILL);
    ck_assert_int_eq(join(waiter), 0);
    ck_assert_int_eq(lab_mutex_lock(mutex), 0);
    unlock(0);
}

static void wait_on_condition(int me)
{
    (void)me;
    lab_mutex_lock(mutex);
    while (!lab_load(&s->word))
        lab_cond_wait(&s->cond, mutex);
    child_assert(!lab_mutex_trylock(mutex));
    unlock(0);
}

START_TEST(a_signal_wakes_a_sleeper_and_a_broadcast_wakes_all)
{
    const int count = _i ? PROCS : 1;
    pid_t sleepers[PROCS];

    for (int i = 0; i < count; i++)
        sleepers[i] = spawn_sleeper(wait_on_condition, i);
    ck_assert(lab_mutex_trylock(mutex)); /* the sleepers have let go of it */
    lab_store(&s->word, true);
    if (count == 1)
        lab_cond_signal(&s->cond);
    else
        lab_cond_broadcast(&s->cond);
    unlock(0);
    for (int i = 0; i < count; i++)
        ck_assert_int_eq(join(sleepers[i]), 0);
}

static void write_once(int me)
{
    (void)me;
    lab_rwlock_wrlock(rwlock);
    lab_fetch_add(&s->count, 1);
    lab_rwlock_unlock(rwlock);
}

static void read_once(int expected)
{
    lab_rwlock_rdlock(rwlock);
    child_assert(lab_load(&s->count) == expected);
    lab_rwlock_unlock(rwlock);
}

START_TEST(readers_share_and_the_policy_decides_if_one_passes_a_waiting_writer)
{
    rwlock = &s->rwlocks[_i];
    lab_rwlock_rdlock(rwlock);
    ck_assert_int_eq(join(spawn(read_once, 0)), 0);

    const pid_t writer = spawn_sleeper(write_once, 0);
    if (_i == LAB_PREFER_READERS)
        ck_assert_int_eq(join(spawn(read_once, 0)), 0);

    const pid_t behind = _i == LAB_PREFER_WRITERS ? spawn_sleeper(read_once, 1) : 0;
    lab_rwlock_unlock(rwlock);
    ck_assert_int_eq(join(writer), 0);
    ck_assert(!behind || join(behind) == 0);
}

static void wait_on_futex(int me)
{
    (void)me;
    lab_futex_wait(&s->word, 0);
    lab_fetch_add(&s->count, 1);
}

START_TEST(a_futex_wakes_as_many_processes_as_it_is_asked_to)
{
    pid_t sleepers[PROCS];

    lab_futex_wait(&s->word, 1); /* not its value, so this returns at once */
    for (int i = 0; i < PROCS; i++)
        sleepers[i] = spawn_sleeper(wait_on_futex, i);
    lab_futex_wake(&s->word, 1);
    ck_assert_int_eq(join(sleepers[0]), 0); /* among equals, Linux wakes the oldest */
    for (int i = 1; i < PROCS; i++)
        await_state(sleepers[i], 'S');
    ck_assert_int_eq(lab_load(&s->count), 1);
    lab_futex_wake(&s->word, LAB_EVERYONE);
    for (int i = 1; i < PROCS; i++)
        ck_assert_int_eq(join(sleepers[i]), 0);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, a_semaphore_is_a_named_one_whose_name_is_already_gone);
    tcase_add_test(tests, one_token_goes_to_one_trywait);
    tcase_add_test(tests, a_semaphore_wait_outlasts_a_signal_and_ends_at_a_post);
    tcase_add_test(tests, a_normal_mutex_blocks_its_holder_and_lets_a_stranger_unlock);
    tcase_add_test(tests, an_errorcheck_mutex_refuses_both);
    tcase_add_test(tests, a_recursive_mutex_is_free_only_after_the_last_unlock);
    tcase_add_test(tests, a_robust_mutex_tells_a_waiter_that_its_holder_died);
    tcase_add_loop_test(tests, a_signal_wakes_a_sleeper_and_a_broadcast_wakes_all, 0, 2);
    tcase_add_loop_test(tests, readers_share_and_the_policy_decides_if_one_passes_a_waiting_writer,
                        0, 2);
    tcase_add_test(tests, a_futex_wakes_as_many_processes_as_it_is_asked_to);
}
