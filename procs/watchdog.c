/* A worker that has been woken, but has not yet run, looks just like a blocked one in its slot. So
 * the kernel must also say that it is asleep, at several ticks in a row, with no counter moving.
 *
 * A spinner never sleeps, and a long loop may yet end. So when all is quiet the workers are asked
 * for a spin check, and a spinner is stuck only once it has found that it repeats itself
 * (shm/spin-detector.h). */
#include "procs/watchdog.h"

#include "base/child.h"
#include "base/heap.h"

#include <stdlib.h>

enum {
    TICKS_TO_BE_SURE = 4
};

struct sample {
    unsigned changes;
    unsigned ticks_at_own_change;
};

bool watchdog_open(struct watchdog *watchdog, int workers, struct error *error)
{
    *watchdog = (struct watchdog){0};
    watchdog->doings = allocate((size_t)workers, sizeof *watchdog->doings, error);
    watchdog->samples = allocate((size_t)workers, sizeof *watchdog->samples, error);
    return watchdog->doings && watchdog->samples;
}

void watchdog_close(struct watchdog *watchdog)
{
    free(watchdog->doings);
    free(watchdog->samples);
    *watchdog = (struct watchdog){0};
}

static struct doing take_sample(struct sample *sample, const struct watch_slot *slot)
{
    const unsigned changes = atomic_load(&slot->changes);
    const unsigned ticks = atomic_load(&slot->ticks);
    const struct op op = watch_read(slot);

    if (changes != sample->changes) {
        sample->changes = changes;
        sample->ticks_at_own_change = ticks;
    }

    const enum activity within = activity_of(op.kind, op_info(op.kind)->may_block);
    if (ticks % 2 == 1 && within != ACTIVITY_RUNNING && within != ACTIVITY_GONE)
        return (struct doing){within, op};
    if ((ticks - sample->ticks_at_own_change) / 2 >= SPIN_READS)
        return (struct doing){ACTIVITY_SPINNING, op};
    return (struct doing){ACTIVITY_RUNNING, op};
}

void watchdog_look(struct watchdog *watchdog, const struct process_tree *tree,
                   const struct watch_slot slots[])
{
    for (int i = 0; i < tree->worker_count; i++) {
        watchdog->doings[i] = take_sample(&watchdog->samples[i], &slots[i]);
        if (atomic_load(&tree->workers[i].state) != PROCESS_ALIVE)
            watchdog->doings[i].activity = ACTIVITY_GONE;
    }
}

static bool anyone_may_move(const struct watchdog *watchdog, const struct process_tree *tree,
                            const struct watch_slot slots[])
{
    for (int i = 0; i < tree->worker_count; i++) {
        const enum activity activity = watchdog->doings[i].activity;

        if (activity == ACTIVITY_RUNNING ||
            (activity == ACTIVITY_SPINNING &&
             atomic_load(&slots[i].repeated) <= watchdog->stale_check))
            return true;
    }
    return false;
}

/* The costly part, which opens a file for each worker. */
static bool blocked_workers_sleep(const struct watchdog *watchdog, const struct process_tree *tree)
{
    for (int i = 0; i < tree->worker_count; i++)
        if (watchdog->doings[i].activity == ACTIVITY_BLOCKED &&
            process_state(tree->workers[i].pid) != 'S')
            return false;
    return true;
}

enum watchdog_verdict watchdog_tick(struct watchdog *watchdog, const struct process_tree *tree,
                                    const struct watch_slot slots[], struct controls *controls,
                                    bool rest_matters)
{
    uint64_t changes = (uint64_t)process_tree_born(tree) + (uint64_t)process_tree_reaped(tree);
    const int quiet_before = watchdog->quiet_ticks;

    watchdog_look(watchdog, tree, slots);
    for (int i = 0; i < tree->worker_count; i++)
        changes += watchdog->samples[i].changes;

    watchdog->quiet_ticks = 0;
    if (changes != watchdog->changes || process_tree_born(tree) < tree->worker_count) {
        watchdog->changes = changes;
        watchdog->stale_check = atomic_load(&controls->spin_checks);
        return WATCHDOG_MOVING;
    }

    const bool delayed = anyone_is_delayed(watchdog->doings, tree->worker_count);
    if (delayed && !rest_matters)
        return WATCHDOG_MOVING;
    if (anyone_may_move(watchdog, tree, slots))
        atomic_fetch_add(&controls->spin_checks, 1);
    else if (blocked_workers_sleep(watchdog, tree))
        watchdog->quiet_ticks = quiet_before + 1;
    if (watchdog->quiet_ticks < TICKS_TO_BE_SURE)
        return WATCHDOG_MOVING;
    return delayed ? WATCHDOG_AT_REST : WATCHDOG_STUCK;
}
