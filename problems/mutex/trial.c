#include "problems/mutex/trial.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "model/instance.h"
#include "procs/process-tree.h"
#include "shm/primitives.h"
#include "shm/spin.h"

#include <sched.h>

#define GLANCE (500 * MICROSECOND) /* between looks, while waiting for the workers */
#define DOZE (50 * MILLISECOND)    /* and while they are being measured */

/* Two cache lines, since processors fetch them in pairs. */
#define APART alignas(128)

/* The lock alone orders the counter. Any stronger access would hide a bad lock, and slow a good. */
#define PEEK(cell) atomic_load_explicit(&(cell), memory_order_relaxed)
#define POKE(cell, value) atomic_store_explicit(&(cell), value, memory_order_relaxed)

struct scoreboard {
    APART atomic_ullong counter; /* the protected data */
    APART atomic_bool stop;
    APART atomic_int arrived, finished;
    struct score {
        APART atomic_ullong entries;
        atomic_ullong handovers;
    } scores[LAB_MAX_PROCS];
};

struct contest {
    const struct trial_settings *settings;
    struct workload workload;
    struct instance instance;
    struct process_tree tree;
    struct scoreboard *board;
    int procs;
    struct trial *trial;
    struct error *error;
};

static const struct contest *my_contest; /* in a worker */

/* Each step needs the one before, and the compiler may neither drop nor merge them. */
static inline void work(int steps)
{
    for (uint64_t value = 1; steps > 0; steps--) {
        value = value * UINT64_C(6364136223846793005) + 1;
        __asm__ volatile("" : "+r"(value));
    }
}

static void compete(const struct worker *worker)
{
    const struct lab_mutex_solution *lock = worker->solution;
    void (*const enter)(void *, int) = lock->enter, (*const leave)(void *, int) = lock->leave;
    const int inside = my_contest->settings->inside, outside = my_contest->settings->outside;
    struct scoreboard *const board = my_contest->board;
    struct score *const score = &board->scores[worker->index];
    uint64_t left_at = 0; /* the counter, as I last left it */

    while (!PEEK(board->stop)) {
        spin_reset();
        enter(worker->shared, worker->index);

        const uint64_t seen = PEEK(board->counter);
        work(inside);
        POKE(board->counter, seen + 1);
        leave(worker->shared, worker->index);

        POKE(score->entries, PEEK(score->entries) + 1);
        if (seen != left_at)
            POKE(score->handovers, PEEK(score->handovers) + 1);
        left_at = seen + 1;
        work(outside);
    }
}

/* A lock that needs everyone to keep coming may still end well, by luck. It cannot let one worker
 * in twice after the others have gone. */
static void come_back_alone(const struct worker *worker)
{
    const struct lab_mutex_solution *lock = worker->solution;

    while (atomic_load(&my_contest->board->finished) < my_contest->procs)
        clock_sleep(GLANCE);
    for (int i = 0; i < 2; i++) {
        spin_reset();
        lock->enter(worker->shared, worker->index);
        lock->leave(worker->shared, worker->index);
    }
}

static void only_round(const struct worker *worker)
{
    atomic_fetch_add(&my_contest->board->arrived, 1);
    compete(worker);
    atomic_fetch_add(&my_contest->board->finished, 1);
    if (worker->index == 0)
        come_back_alone(worker);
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

static void play(void *context, int worker)
{
    my_contest = context;
    spin.never_yield = my_contest->settings->never_yield;
    spread_out(worker);
    instance_run(&my_contest->instance, worker);
    if (primitives_failure.kind != ERROR_NONE)
        process_tree_fail(&primitives_failure);
}

/* The rest is the supervisor's. Each function that waits returns false if the trial is over. */

static bool doze(struct contest *contest, int64_t time)
{
    clock_sleep(time);
    if (interrupt_signal())
        contest->trial->ending = TRIAL_INTERRUPTED;
    else if (!process_tree_poll(&contest->tree, contest->error) ||
             process_tree_has_deaths(&contest->tree))
        contest->trial->ending = TRIAL_DEATH;
    return contest->trial->ending == TRIAL_FINISHED;
}

static bool let_run(struct contest *contest, double seconds)
{
    const int64_t deadline = clock_now() + (int64_t)(seconds * (double)SECOND);

    for (int64_t left; (left = deadline - clock_now()) > 0;)
        if (!doze(contest, left < DOZE ? left : DOZE))
            return false;
    return true;
}

static uint64_t total_entries(const struct contest *contest)
{
    uint64_t total = 0;

    for (int i = 0; i < contest->procs; i++)
        total += PEEK(contest->board->scores[i].entries);
    return total;
}

static bool all_have_arrived(const struct contest *contest)
{
    return atomic_load(&contest->board->arrived) == contest->procs;
}

/* A server need not have ended: not every solution sends its own home. */
static bool all_have_gone(const struct contest *contest)
{
    for (int i = 0; i < contest->procs; i++)
        if (atomic_load(&contest->tree.workers[i].state) != PROCESS_REAPED)
            return false;
    return true;
}

static bool await(struct contest *contest, bool (*has_happened)(const struct contest *))
{
    uint64_t progress = 0;

    for (int64_t quiet = 0; (double)quiet < contest->settings->timeout * (double)SECOND;) {
        const int64_t before = clock_now();
        const bool happened = has_happened(contest);

        if (!doze(contest, happened ? 0 : GLANCE))
            return false;
        if (happened)
            return true;

        /* A long gap means that everyone was stopped, as by Ctrl-Z. That time does not count. */
        const int64_t gap = clock_now() - before;
        const uint64_t now = total_entries(contest) + (uint64_t)process_tree_born(&contest->tree) +
                             (uint64_t)process_tree_reaped(&contest->tree);
        quiet = now != progress ? 0 : quiet + (gap < DOZE ? gap : DOZE);
        progress = now;
    }
    contest->trial->ending =
        atomic_load(&contest->board->finished) ? TRIAL_STRANDED : TRIAL_STALLED;
    return false;
}

/* Turn each figure from its reading at the start, or from 0, into the reading now less that. */
static void read_meters(const struct contest *contest)
{
    struct trial *const trial = contest->trial;
    uint64_t handovers = 0;
    double used = 0;

    for (int i = 0; i < contest->tree.worker_count; i++)
        if (atomic_load(&contest->tree.workers[i].state) == PROCESS_ALIVE)
            used += (double)process_cpu_time(contest->tree.workers[i].pid) / (double)SECOND;
    trial->processor_seconds = used - trial->processor_seconds;
    trial->seconds = (double)clock_now() / (double)SECOND - trial->seconds;
    for (int i = 0; i < contest->procs; i++) {
        trial->entries[i] = PEEK(contest->board->scores[i].entries) - trial->entries[i];
        handovers += PEEK(contest->board->scores[i].handovers);
    }
    trial->handovers = handovers - trial->handovers;
}

/* The first to arrive have the lock to themselves, so the clock starts well after the last. */
static void supervise(struct contest *contest)
{
    if (!await(contest, all_have_arrived) || !let_run(contest, contest->settings->duration / 4))
        return;
    read_meters(contest);
    if (!let_run(contest, contest->settings->duration))
        return;
    read_meters(contest);
    atomic_store(&contest->board->stop, true);
    (void)await(contest, all_have_gone);
}

static void count_losses(const struct contest *contest)
{
    /* A worker that was stopped may have added to the counter, and not yet to its score. */
    const uint64_t entries = total_entries(contest), counter = PEEK(contest->board->counter);

    contest->trial->lost_updates = entries > counter ? entries - counter : 0;
    for (int i = 0; i < contest->tree.worker_count; i++)
        if (process_died(&contest->tree.workers[i]))
            contest->trial->status = contest->tree.workers[i].status;
    for (size_t i = 0; i < contest->workload.role_count; i++)
        if (process_died(&contest->tree.leaders[i]))
            contest->trial->status = contest->tree.leaders[i].status;
}

bool trial_run(struct trial *trial, const struct workload *workload,
               const struct trial_settings *settings, struct error *error)
{
    struct contest contest = {.settings = settings,
                              .workload = *workload,
                              .procs = workload->sizes[MUTEX_PROCS],
                              .trial = trial,
                              .error = error};

    *trial = (struct trial){0};
    contest.workload.roles[0].round = only_round;
    contest.workload.roles[0].rounds = 1;
    contest.workload.plain_size = sizeof *contest.board;

    bool ok = instance_build(&contest.instance, &contest.workload, error);
    contest.board = contest.instance.plain.base;
    ok = ok && process_tree_start(&contest.tree, &contest.workload, play, &contest, error);
    if (ok)
        supervise(&contest);
    process_tree_stop(&contest.tree);
    if (ok)
        count_losses(&contest);
    ok = ok && process_tree_poll(&contest.tree, error);
    process_tree_close(&contest.tree);
    instance_close(&contest.instance);
    return ok;
}
