/* The process tree of a run, and the statuses that come up it. */
#include "base/child.h"
#include "problems/mutex/mutex.h"
#include "tests/procs/rig.h"
#include "tests/support/suite.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    WORKERS = 3
};

static struct witness {
    pid_t pid, ppid;
    int born;
} * seen;

static void look_at_myself(int me)
{
    seen[me] = (struct witness){getpid(), getppid(), process_tree_born(&run.tree)};
}

START_TEST(the_recorded_tree_is_the_one_that_the_workers_see)
{
    seen = share(WORKERS * sizeof *seen);
    rig_start(look_at_myself, WORKERS, PATIENT);
    ck_assert_int_eq(rig_finish(), ENDING_FINISHED);

    const struct process *leader = &run.tree.leaders[0];
    ck_assert_int_eq(leader->ppid, getpid());
    ck_assert(leader->state == PROCESS_REAPED && leader->status == 0);
    for (int i = 0; i < WORKERS; i++) {
        ck_assert_int_eq(run.tree.workers[i].pid, seen[i].pid);
        ck_assert_int_eq(run.tree.workers[i].ppid, leader->pid);
        ck_assert_int_eq(seen[i].ppid, leader->pid);
        ck_assert_int_eq(seen[i].born, WORKERS); /* nobody has a head start */
    }
}

static void end_each_in_its_own_way(int me)
{
    if (me == 0)
        _exit(42);
    if (me == 1)
        child_assert(raise(SIGUSR1) == 0);
}

START_TEST(each_status_comes_up_to_the_supervisor)
{
    rig_start(end_each_in_its_own_way, WORKERS, PATIENT);
    ck_assert_int_eq(rig_finish(), ENDING_DEATH);

    const struct process *workers = run.tree.workers;
    ck_assert(WIFEXITED(workers[0].status) && WEXITSTATUS(workers[0].status) == 42);
    ck_assert(WIFSIGNALED(workers[1].status) && WTERMSIG(workers[1].status) == SIGUSR1);
    ck_assert(process_died(&workers[0]) && process_died(&workers[1]));
    ck_assert(!process_died(&workers[2]) && !process_died(&run.tree.leaders[0]));
}

static void die_with_the_token(int me)
{
    if (me == 0)
        lab_sem_wait(&props->token);
    rig_meet();
    if (me == 0)
        child_assert(raise(SIGKILL) == 0);
    lab_sem_wait(&props->token);
}

START_TEST(being_stuck_behind_the_dead_is_no_fault_of_the_solution)
{
    rig_start(die_with_the_token, WORKERS, PATIENT);
    ck_assert_int_eq(rig_finish(), ENDING_DEATH);
    ck_assert_uint_eq(run.observer.broken, 0);
    ck_assert(!run.tree.workers[0].stopped && run.tree.workers[1].stopped);
}

static void die_halfway_through_an_event(int me)
{
    unsigned long long place;

    rig_meet();
    if (me == 1) {
        lab_sem_wait(&props->go);
        lab_doorway_done();
        lab_store(&props->word, 1);
        return;
    }
    child_assert(log_claim(run.tree.log, me, &place));
    lab_sem_post(&props->go);
    while (!lab_load(&props->word))
        lab_pause();
    child_assert(raise(SIGKILL) == 0);
}

START_TEST(events_behind_the_slot_of_a_dead_writer_are_still_judged)
{
    rig_start(die_halfway_through_an_event, 2, PATIENT);
    ck_assert_int_eq(rig_finish(), ENDING_DEATH);
    ck_assert(run.observer.types_seen & 1U << MUTEX_DOORWAY);
}

/* The last worker is never stuck, so that the run goes on until the test ends it. */
static void stay(int me)
{
    if (me < WORKERS - 1)
        lab_sem_wait(&props->go);
    for (;;)
        pause();
}

static void start_staying(void)
{
    rig_start(stay, WORKERS, PATIENT);
    (void)rig_await_blocked(0);
}

static void assert_workers_go_with_their_leader(void)
{
    start_staying();
    ck_assert_int_eq(kill(run.tree.leaders[0].pid, SIGKILL), 0);
    ck_assert_int_eq(rig_finish(), ENDING_DEATH);
    ck_assert(process_died(&run.tree.leaders[0]));
    for (int i = 0; i < WORKERS; i++)
        ck_assert(!process_died(&run.tree.workers[i]) && !process_state(run.tree.workers[i].pid));
}

START_TEST(the_workers_of_a_killed_leader_go_with_it_and_are_reaped)
{
    assert_workers_go_with_their_leader();
}

static int forks; /* a child inherits the count, so a leader starts at 1 */
static pid_t forker;

static void count_fork(void)
{
    forks++;
    forker = getpid();
}

/* Until its leader dies, which it does with the test at the latest. */
static void hold_back_the_last_worker(void)
{
    while (forks == 1 + WORKERS && getppid() == forker)
        (void)sched_yield();
}

/* It has not yet asked for a signal at its parent's death, and so has to notice for itself. */
START_TEST(so_is_a_worker_that_has_not_yet_run)
{
    ck_assert_int_eq(pthread_atfork(count_fork, NULL, hold_back_the_last_worker), 0);
    assert_workers_go_with_their_leader();
}

START_TEST(a_stopped_leader_or_worker_does_not_hold_up_the_end)
{
    start_staying();

    const pid_t pid = _i ? run.tree.leaders[0].pid : run.tree.workers[0].pid;
    ck_assert_int_eq(kill(pid, SIGSTOP), 0);
    await_state(pid, 'T');
    run_stop(&run);
    ck_assert_int_eq(rig_finish(), ENDING_STOPPED);
    ck_assert(!process_tree_has_deaths(&run.tree));
}

START_TEST(a_run_can_be_stopped_while_its_workers_are_being_forked)
{
    rig_start(stay, LAB_MAX_PROCS, PATIENT);
    run_stop(&run);
    ck_assert_int_eq(rig_finish(), ENDING_STOPPED);
    ck_assert(!process_tree_has_deaths(&run.tree));
}

static void use_a_private_word(int me)
{
    static lab_word mine;

    lab_store(&mine, me);
}

START_TEST(a_workers_complaint_comes_up_as_the_runs_error)
{
    rig_start(use_a_private_word, WORKERS, PATIENT);
    ck_assert_int_eq(rig_finish(), ENDING_ERROR);
    ck_assert_int_eq(run.error.kind, ERROR_INVALID);
    assert_contains(run.error.message, "lab_store got a lab_word that is not in shared memory");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_recorded_tree_is_the_one_that_the_workers_see);
    tcase_add_test(tests, each_status_comes_up_to_the_supervisor);
    tcase_add_test(tests, being_stuck_behind_the_dead_is_no_fault_of_the_solution);
    tcase_add_test(tests, events_behind_the_slot_of_a_dead_writer_are_still_judged);
    tcase_add_test(tests, the_workers_of_a_killed_leader_go_with_it_and_are_reaped);
    tcase_add_test(tests, so_is_a_worker_that_has_not_yet_run);
    tcase_add_loop_test(tests, a_stopped_leader_or_worker_does_not_hold_up_the_end, 0, 2);
    tcase_add_test(tests, a_run_can_be_stopped_while_its_workers_are_being_forked);
    tcase_add_test(tests, a_workers_complaint_comes_up_as_the_runs_error);
}
