#include "tests/procs/rig.h"

#include "base/clock.h"
#include "problems/mutex/bench/trial.h"
#include "problems/mutex/mutex.h"

#include <check.h>
#include <sys/wait.h>

struct props *props;
struct workload rig_workload;
struct run run;

static child_job *way_in;

static void init(void *shared)
{
    props = shared;
    lab_word_init(&props->word, 0, "word");
    lab_word_init(&props->met, 0, "met");
    lab_sem_init(&props->token, 1, "token");
    lab_sem_init(&props->go, 0, "go");
    for (size_t i = 0; i < COUNT_OF(props->m); i++)
        lab_mutex_init(&props->m[i], LAB_MUTEX_NORMAL, "m[%zu]", i);
    lab_cond_init(&props->cond, "cond");
    lab_rwlock_init(&props->rwlock, LAB_PREFER_READERS, "rwlock");
}

static void enter(void *shared, int me)
{
    (void)shared;
    way_in(me);
}

static void leave(void *shared, int me)
{
    (void)shared, (void)me;
}

void rig_start(child_job *job, int workers, struct run_settings settings)
{
    static const struct lab_mutex_solution solution = {
        .shared_size = sizeof *props, .init = init, .enter = enter, .leave = leave};
    const int sizes[MAX_SIZES] = {[MUTEX_PROCS] = workers, [MUTEX_ROUNDS] = 1, UNSET};
    struct error error = {0};

    way_in = job;
    ck_assert(problem_plan(&mutex_problem, &solution.common, sizes, false, &rig_workload, &error));
    ck_assert_msg(run_start(&run, &rig_workload, &settings, (struct listener){0}), "%s",
                  run.error.message);
}

enum ending rig_finish(void)
{
    while (run_poll(&run, SECOND))
        continue;
    ck_assert_int_eq(process_tree_reaped(&run.tree), process_tree_born(&run.tree));
    ck_assert(wait(NULL) < 0 && errno == ECHILD);
    return run.ending;
}

void rig_watch(int ticks)
{
    while (ticks > 0) {
        const int64_t before = run.last_tick;

        ck_assert_msg(run_poll(&run, SECOND), "it ended, in way %d", run.ending);
        ticks -= run.last_tick != before;
    }
}

pid_t rig_await_blocked(int worker)
{
    while (run_moment(&run).doings[worker].activity != ACTIVITY_BLOCKED)
        ck_assert(run_poll(&run, MILLISECOND));
    await_state(run.tree.workers[worker].pid, 'S');
    return run.tree.workers[worker].pid;
}

void rig_meet(void)
{
    (void)lab_fetch_add(&props->met, 1);
    while (lab_load(&props->met) < lab_procs())
        lab_pause();
}
