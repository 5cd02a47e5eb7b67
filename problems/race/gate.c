/* The starting gate. A statement lasts nanoseconds and a wake-up microseconds, so waking the two
 * workers together is not enough: they agree on an instant, and each watches the clock for it. */
#include "base/clock.h"
#include "base/random.h"
#include "problems/race/race.h"
#include "shm/futex.h"

#define SPIN_TIME (50 * MICROSECOND) /* before the first to arrive goes to sleep */
#define NOTICE_IF_AWAKE (2 * MICROSECOND)
#define NOTICE_IF_ASLEEP (100 * MICROSECOND)

/* Each starts up to this much late, so that the trials try many offsets between the two. */
enum {
    MOST_STAGGER_NS = 300
};

bool gate_arrive(struct gate *gate)
{
    return atomic_fetch_add(&gate->arrivals, 1) % RACERS == RACERS - 1;
}

bool gate_open(struct gate *gate)
{
    const int64_t notice = atomic_load(&gate->has_sleeper) ? NOTICE_IF_ASLEEP : NOTICE_IF_AWAKE;

    atomic_store(&gate->start, clock_now() + notice);
    atomic_fetch_add(&gate->opened, 1);
    return !atomic_exchange(&gate->has_sleeper, false) || futex_wake(&gate->opened, 1);
}

bool gate_pass(struct gate *gate, int trial, int worker)
{
    const int64_t bedtime = clock_now() + SPIN_TIME;
    uint64_t random = (uint64_t)trial * RACERS + (uint64_t)worker;

    while (atomic_load(&gate->opened) == trial) {
        if (clock_now() < bedtime)
            continue;
        atomic_store(&gate->has_sleeper, true);
        if (!futex_wait(&gate->opened, trial, FOREVER))
            return false;
    }

    const int64_t start = atomic_load(&gate->start) + random_between(&random, 0, MOST_STAGGER_NS);
    while (clock_now() < start)
        continue;
    return true;
}
