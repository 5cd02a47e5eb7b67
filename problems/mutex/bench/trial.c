#include "problems/mutex/bench/trial.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "model/instance.h"
#include "procs/process-tree.h"
#include "shm/primitives.h"
#include "shm/spin.h"

#include <sched.h>

#define SHORT_POLL (500 * MICROSECOND) /* between looks, while waiting for the workers */
#define LONG_POLL (50 * MILLISECOND)   /* and while they are being measured */

/* Two cache lines, since processors fetch them in pairs. */
#define OWN_LINES alignas(128)

/* The lock alone orders the counter. Any stronger access would hide a bad lock, and slow a good. */
#define LOAD(cell) atomic_load_explicit(&(cell), memory_order_relaxed)
#define STORE(cell, value) atomic_store_explicit(&(cell), value, memory_order_relaxed)

struct counters {
    OWN_LINES atomic_ullong counter; /* the protected data */
    OWN_LINES atomic_bool stop;
    OWN_LINES atomic_int arrived, finished;
    struct worker_counters {
        OWN_LINES atomic_ullong entries;
        atomic_ullong handovers;
    } workers[LAB_MAX_PROCS];
};

struct trial_state {
    const struct trial_settings *settings;
    struct workload workload;
    struct instance instance;
    struct process_tree tree;
    struct counters *shared;
    int procs;
    struct trial *trial;
    struct error *error;
};

static const struct trial_state *worker_state; /* in a worker */

/* Each step needs the one before, and the compiler may neither drop nor merge them. */
static inline void work(int steps)
{
    for (uint64_t value = 1; steps > 0; steps--) {
        value = value * UINT64_C(6364136223846793005) + 1;
        __asm__ volatile("" : "+r"(value));
    }
}

static void enter_until_stopped(const struct worker *worker)
{
    const struct lab_mutex_solution *lock = worker->solution;
    void (*const enter)(void *, int) = lock->enter, (*const leave)(void *, int) = lock->leave;
    const int inside = worker_state->settings->inside, outside = worker_state->settings->outside;
    struct counters *const shared = worker_state->shared;
    struct worker_counters *const mine = &shared->workers[worker->index];
    uint64_t left_at = 0; /* the counter, as I last left it */

    while (!LOAD(shared->stop)) {
        spin_reset();
        enter(worker->shared, worker->index);

        const uint64_t seen = LOAD(shared->counter);
        work(inside);
        STORE(shared->counter, seen + 1);
        leave(worker->shared, worker->index);

        STORE(mine->entries, LOAD(mine->entries) + 1);
        if (seen != left_at)
            STORE(mine->handovers, LOAD(mine->handovers) + 1);
        left_at = seen + 1;
        work(outside);
    }
}

/* A lock that needs everyone to keep coming may still end well, by luck. It cannot let one worker
 * in twice after the others have gone. */
static void enter_alone(const struct worker *worker)
{
    const struct lab_mutex_solution *lock = worker->solution;

    while (atomic_load(&worker_state->shared->finished) < worker_state->procs)
        clock_sleep(SHORT_POLL);
    for (int i = 0; i < 2; i++) {
        spin_reset();
        lock->enter(worker->shared, worker->index);
        lock->leave(worker->shared, worker->index);
    }
}

static void only_round(const struct worker *worker)
{
    atomic_fetch_add(&worker_state->shared->arrived, 1);
    enter_until_stopped(worker);
    atomic_fetch_add(&worker_state->shared->finished, 1);
    if (worker->index == 0)
        enter_alone(worker);
}

/* Woken together, workers can share one core for longer than a trial, and hardly contend. So each
 * moves to a core of its own, in turn, and is then left to the kernel. Where that is not allowed,
 * the trial is still sound, and its processor time shows what happened. */
static void spread_out(int worker)
{
    cpu_set_t allowed, mine;

    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    CPU_ZERO(&mine);
    for (size_t core = 0, place = 0; core < CPU_SETSIZE; core++)
        if (CPU_ISSET(core, &allowed) && place++ == (size_t)(worker % CPU_COUNT(&allowed)))
            CPU_SET(core, &mine);
    if (sched_setaffinity(0, sizeof mine, &mine) == 0)
        (void)sched_setaffinity(0, sizeof allowed, &allowed);
}

static void run_worker(void *context, int worker)
{
    worker_state = context;
    spin.never_yield = worker_state->settings->never_yield;
    spread_out(worker);
    instance_run(&worker_state->instance, worker);
    if (primitives_failure.kind != ERROR_NONE)
        process_tree_fail(&primitives_failure);
}

/* The rest is the supervisor's. Each function that waits returns false if the trial is over. */

static bool sleep_and_poll(struct trial_state *state, int64_t time)
{
    clock_sleep(time);
    if (interrupt_signal())
        state->trial->ending = TRIAL_INTERRUPTED;
    else if (!process_tree_poll(&state->tree, state->error) ||
             process_tree_has_deaths(&state->tree))
        state->trial->ending = TRIAL_DEATH;
    return state->trial->ending == TRIAL_FINISHED;
}

static bool let_run(struct trial_state *state, double seconds)
{
    const int64_t deadline = clock_now() + (int64_t)(seconds * (double)SECOND);

    for (int64_t left; (left = deadline - clock_now()) > 0;)
        if (!sleep_and_poll(state, left < LONG_POLL ? left : LONG_POLL))
            return false;
    return true;
}

static uint64_t total_entries(const struct trial_state *state)
{
    uint64_t total = 0;

    for (int i = 0; i < state->procs; i++)
        total += LOAD(state->shared->workers[i].entries);
    return total;
}

static bool all_have_arrived(const struct trial_state *state)
{
    return atomic_load(&state->shared->arrived) == state->procs;
}

/* A server need not have ended: not every solution stops its own. */
static bool all_have_ended(const struct trial_state *state)
{
    for (int i = 0; i < state->procs; i++)
        if (atomic_load(&state->tree.workers[i].state) != PROCESS_REAPED)
            return false;
    return true;
}

static bool await(struct trial_state *state, bool (*has_happened)(const struct trial_state *))
{
    uint64_t progress = 0;

    for (int64_t quiet = 0; (double)quiet < state->settings->timeout * (double)SECOND;) {
        const int64_t before = clock_now();
        const bool happened = has_happened(state);

        if (!sleep_and_poll(state, happened ? 0 : SHORT_POLL))
            return false;
        if (happened)
            return true;

        /* A long gap means that everyone was stopped, as by Ctrl-Z. That time does not count. */
        const int64_t gap = clock_now() - before;
        const uint64_t now = total_entries(state) + (uint64_t)process_tree_born(&state->tree) +
                             (uint64_t)process_tree_reaped(&state->tree);
        quiet = now != progress ? 0 : quiet + (gap < LONG_POLL ? gap : LONG_POLL);
        progress = now;
    }
    state->trial->ending = atomic_load(&state->shared->finished) ? TRIAL_STRANDED : TRIAL_STALLED;
    return false;
}

/* Turn each figure from its reading at the start, or from 0, into the reading now less that. */
static void read_counters(const struct trial_state *state)
{
    struct trial *const trial = state->trial;
    uint64_t handovers = 0;
    double used = 0;

    for (int i = 0; i < state->tree.worker_count; i++)
        if (atomic_load(&state->tree.workers[i].state) == PROCESS_ALIVE)
            used += (double)process_cpu_time(state->tree.workers[i].pid) / (double)SECOND;
    trial->processor_seconds = used - trial->processor_seconds;
    trial->seconds = (double)clock_now() / (double)SECOND - trial->seconds;
    for (int i = 0; i < state->procs; i++) {
        trial->entries[i] = LOAD(state->shared->workers[i].entries) - trial->entries[i];
        handovers += LOAD(state->shared->workers[i].handovers);
    }
    trial->handovers = handovers - trial->handovers;
}

/* The first to arrive have the lock to themselves, so the clock starts well after the last. */
static void supervise(struct trial_state *state)
{
    if (!await(state, all_have_arrived) || !let_run(state, state->settings->duration / 4))
        return;
    read_counters(state);
    if (!let_run(state, state->settings->duration))
        return;
    read_counters(state);
    atomic_store(&state->shared->stop, true);
    (void)await(state, all_have_ended);
}

static void count_losses(const struct trial_state *state)
{
    /* A worker that was stopped may have added to the counter, and not yet to its own count. */
    const uint64_t entries = total_entries(state), counter = LOAD(state->shared->counter);

    state->trial->lost_updates = entries > counter ? entries - counter : 0;
    for (int i = 0; i < state->tree.worker_count; i++)
        if (process_died(&state->tree.workers[i]))
            state->trial->status = state->tree.workers[i].status;
    for (size_t i = 0; i < state->workload.role_count; i++)
        if (process_died(&state->tree.leaders[i]))
            state->trial->status = state->tree.leaders[i].status;
}

bool trial_run(struct trial *trial, const struct workload *workload,
               const struct trial_settings *settings, struct error *error)
{
    struct trial_state state = {.settings = settings,
                                .workload = *workload,
                                .procs = workload->sizes[MUTEX_PROCS],
                                .trial = trial,
                                .error = error};

    *trial = (struct trial){0};
    state.workload.roles[0].round = only_round;
    state.workload.roles[0].rounds = 1;
    state.workload.plain_size = sizeof *state.shared;

    bool ok = instance_build(&state.instance, &state.workload, error);
    state.shared = state.instance.plain.base;
    ok = ok && process_tree_start(&state.tree, &state.workload, run_worker, &state, error);
    if (ok)
        supervise(&state);
    process_tree_stop(&state.tree);
    if (ok)
        count_losses(&state);
    ok = ok && process_tree_poll(&state.tree, error);
    process_tree_close(&state.tree);
    instance_close(&state.instance);
    return ok;
}
