/* A worker that has been woken, but has not yet run, looks just like a blocked one on the board. So
 * the kernel must also say that it is asleep, at several ticks in a row, with no counter moving.
 *
 * A spinner never sleeps. It counts as stuck once it has read shared memory far more often than any
 * scan needs, while nobody at all has changed anything. A worker that gets no processor time does
 * not reach that count, so a slow run stays a slow run. */
#include "procs/watchdog.h"

#include "procs/child.h"

#include <stdlib.h>

enum {
    TICKS_TO_BE_SURE = 4,
    READS_TO_BE_SURE = 20000,
    READS_TO_LOOK_LIKE_SPINNING = 200,
};

struct sighting {
    unsigned changes;
    unsigned ticks_at_own_change;
    unsigned ticks_at_any_change;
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

static unsigned operations_since(const struct watch_slot *slot, unsigned ticks)
{
    return (atomic_load(&slot->ticks) - ticks) / 2;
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
    if (operations_since(slot, sighting->ticks_at_own_change) >= READS_TO_LOOK_LIKE_SPINNING)
        return (struct doing){ACTIVITY_SPINNING, op};
    return (struct doing){ACTIVITY_RUNNING, op};
}

void watchdog_look(struct watchdog *watchdog, const struct crew *crew,
                   const struct watch_slot slots[])
{
    for (int i = 0; i < crew->worker_count; i++) {
        watchdog->doings[i] = sight(&watchdog->sightings[i], &slots[i]);
        if (atomic_load(&crew->workers[i].state) != PROCESS_ALIVE)
            watchdog->doings[i].activity = ACTIVITY_GONE;
    }
}

static bool all_look_stuck(const struct watchdog *watchdog, const struct crew *crew,
                           const struct watch_slot slots[])
{
    for (int i = 0; i < crew->worker_count; i++) {
        const enum activity activity = watchdog->doings[i].activity;
        const bool hopeless =
            activity == ACTIVITY_SPINNING &&
            operations_since(&slots[i], watchdog->sightings[i].ticks_at_any_change) >=
                READS_TO_BE_SURE;

        if (activity != ACTIVITY_GONE && activity != ACTIVITY_BLOCKED && !hopeless)
            return false;
    }
    /* Only now the dear part, which opens a file for each worker. */
    for (int i = 0; i < crew->worker_count; i++)
        if (watchdog->doings[i].activity == ACTIVITY_BLOCKED &&
            process_state(crew->workers[i].pid) != 'S')
            return false;
    return true;
}

bool watchdog_tick(struct watchdog *watchdog, const struct crew *crew,
                   const struct watch_slot slots[])
{
    uint64_t changes = (uint64_t)crew_born(crew) + (uint64_t)crew_reaped(crew);

    watchdog_look(watchdog, crew, slots);
    for (int i = 0; i < crew->worker_count; i++)
        changes += watchdog->sightings[i].changes;

    if (changes != watchdog->changes || crew_born(crew) < crew->worker_count) {
        watchdog->changes = changes;
        watchdog->stuck_ticks = 0;
        for (int i = 0; i < crew->worker_count; i++)
            watchdog->sightings[i].ticks_at_any_change = atomic_load(&slots[i].ticks);
        return false;
    }
    watchdog->stuck_ticks = all_look_stuck(watchdog, crew, slots) ? watchdog->stuck_ticks + 1 : 0;
    return watchdog->stuck_ticks >= TICKS_TO_BE_SURE;
}
