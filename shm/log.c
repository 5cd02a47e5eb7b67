#include "shm/log.h"

#include "base/clock.h"
#include "shm/futex.h"

/* The low bits of a stamp. A claim carries the worker's number, added to CLAIMED. */
enum {
    FREE,
    PUBLISHED,
    CLAIMED,
    STATE_BITS = 20,
};

static unsigned long long stamp(unsigned long long place, int state)
{
    return place / LOG_SLOTS << STATE_BITS | (unsigned)state;
}

bool log_wake_reader(struct log *log)
{
    atomic_fetch_add(&log->wakeups, 1);
    return futex_wake(&log->wakeups, 1);
}

static bool is_full(struct log *log, unsigned long long place)
{
    return place >= atomic_load(&log->tail) + LOG_SLOTS;
}

static bool wait_for_room(struct log *log, unsigned long long place)
{
    const int room = atomic_load(&log->room);

    atomic_store(&log->writers_wait, true);
    return !is_full(log, place) || (log_wake_reader(log) && futex_wait(&log->room, room, FOREVER));
}

bool log_claim(struct log *log, int worker, unsigned long long *place)
{
    for (bool mine = false; !mine;) {
        unsigned long long head = *place = atomic_load(&log->head);
        unsigned long long unclaimed = stamp(head, FREE);
        atomic_ullong *slot = &log->slots[head % LOG_SLOTS].stamp;

        if (atomic_load(slot) < unclaimed) { /* still in use on the lap before */
            if (!wait_for_room(log, head))
                return false;
            continue;
        }
        /* One step both takes the slot and signs it. Anyone may then move the head past it, so a
         * writer that dies here holds up no other writer. */
        mine = atomic_compare_exchange_strong(slot, &unclaimed, stamp(head, CLAIMED + worker));
        atomic_compare_exchange_strong(&log->head, &head, head + 1);
    }
    return true;
}

bool log_publish(struct log *log, unsigned long long place, const struct event *event)
{
    struct log_slot *slot = &log->slots[place % LOG_SLOTS];

    slot->event = *event;
    atomic_store(&slot->stamp, stamp(place, PUBLISHED));
    if (atomic_load(&log->reader_sleeps) && atomic_exchange(&log->reader_sleeps, false))
        return log_wake_reader(log);
    return true;
}

static int next_state(const struct log *log)
{
    const unsigned long long tail = atomic_load(&log->tail);

    return (int)(atomic_load(&log->slots[tail % LOG_SLOTS].stamp) - stamp(tail, FREE));
}

void log_skip(struct log *log)
{
    const unsigned long long tail = atomic_load(&log->tail);

    atomic_store_explicit(&log->slots[tail % LOG_SLOTS].stamp, stamp(tail + LOG_SLOTS, FREE),
                          memory_order_release);
    atomic_store_explicit(&log->tail, tail + 1, memory_order_release);
}

bool log_take(struct log *log, struct event *event)
{
    if (next_state(log) != PUBLISHED)
        return false;
    *event = log->slots[atomic_load(&log->tail) % LOG_SLOTS].event;
    log_skip(log);
    return true;
}

int log_claimant(const struct log *log)
{
    const int state = next_state(log);

    return state >= CLAIMED ? state - CLAIMED : -1;
}

bool log_sleep(struct log *log, int wakeups, bool every_event, int64_t timeout)
{
    if (atomic_exchange(&log->writers_wait, false)) {
        atomic_fetch_add(&log->room, 1);
        if (!futex_wake(&log->room, INT_MAX))
            return false;
    }
    atomic_store(&log->reader_sleeps, every_event);
    if (timeout == 0 || (every_event && next_state(log) == PUBLISHED))
        return true;
    return futex_wait(&log->wakeups, wakeups, timeout);
}
