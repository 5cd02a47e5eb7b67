/* A worker that has been woken, but has not yet run, looks just like a blocked one on the board. So
 * the kernel must also say that it is asleep, at several ticks in a row, with no counter moving.
 *
 * A spinner never sleeps, and a long loop may yet end. So when all is quiet the workers are asked
 * to sprint, and a spinner is stuck only once it has found that it repeats itself
 * (shm/spin-detector.h). */
#include "procs/watchdog.h"

#include "base/child.h"
#include "base/heap.h"

#include <stdlib.h>

enum {
    TICKS_TO_BE_SURE = 4
};

struct sighting {
    unsigned changes;
    unsigned ticks_at_own_change;
};

bool watchdog_open(struct watchdog *watchdog, int workers, struct error *error)
{
    *watchdog = (struct watchdog){0};
    watchdog->doings = allocate((size_t)workers, sizeof *watchdog->doings, error);
    watchdog->sightings = allocate((size_t)workers, sizeof *watchdog->sightings, error);
    return watchdog->doings && watchdog->sightings;
}

void watchdog_close(struct watchdog *watchdog)
{
    free(watchdog->doings);
    free(watchdog->sightings);
    *watchdog = (struct watchdog){0};
}

static struct doing sight(struct sighting *sighting, const struct watch_slot *slot)
{
    const unsigned changes = atomic_load(&slot->changes);
    const unsigned ticks = atomic_load(&slot->ticks);
    const struct op op = watch_read(slot);

    if (changes != sighting->changes) {
        sighting->changes = changes;
        sighting->ticks_at_own_change = ticks;
    }

    const enum activity within = activity_of(op.kind, op_info(op.kind)->may_block);
    if (ticks % 2 == 1 && within != ACTIVITY_RUNNING && within != ACTIVITY_GONE)
        return (struct doing){within, op};
    if ((ticks - sighting->ticks_at_own_change) / 2 >= SPIN_READS)
        return (struct doing){ACTIVITY_SPINNING, op};
    return (struct doing){ACTIVITY_RUNNING, op};
}

void watchdog_look(struct watchdog *watchdog, const struct process_tree *tree,
                   const struct watch_slot slots[])
{
    for (int i = 0; i < tree->worker_count; i++) {
        watchdog->doings[i] = sight(&watchdog->sightings[i], &slots[i]);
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
             atomic_load(&slots[i].repeated) <= watchdog->stale_sprint))
            return true;
    }
    return false;
}

/* The dear part, which opens a file for each worker. */
static bool the_blocked_sleep(const struct watchdog *watchdog, const struct process_tree *tree)
{
    for (int i = 0; i < tree->worker_count; i++)
        if (watchdog->doings[i].activity == ACTIVITY_BLOCKED &&
            process_state(tree->workers[i].pid) != 'S')
            return false;
    return true;
}

enum stillness watchdog_tick(struct watchdog *watchdog, const struct process_tree *tree,
                             const struct watch_slot slots[], struct controls *controls,
                             bool rest_matters)
{
    uint64_t changes = (uint64_t)process_tree_born(tree) + (uint64_t)process_tree_reaped(tree);
    const int still_before = watchdog->still_ticks;

    watchdog_look(watchdog, tree, slots);
    for (int i = 0; i < tree->worker_count; i++)
        changes += watchdog->sightings[i].changes;

    watchdog->still_ticks = 0;
    if (changes != watchdog->changes || process_tree_born(tree) < tree->worker_count) {
        watchdog->changes = changes;
        watchdog->stale_sprint = atomic_load(&controls->sprints);
        return STILL_MOVING;
    }

    const bool delayed = anyone_is_delayed(watchdog->doings, tree->worker_count);
    if (delayed && !rest_matters)
        return STILL_MOVING;
    if (anyone_may_move(watchdog, tree, slots))
        atomic_fetch_add(&controls->sprints, 1);
    else if (the_blocked_sleep(watchdog, tree))
        watchdog->still_ticks = still_before + 1;
    if (watchdog->still_ticks < TICKS_TO_BE_SURE)
        return STILL_MOVING;
    return delayed ? STILL_AT_REST : STILL_STUCK;
}
