/* The event log: a fixed ring in shared memory, with many writers and one reader.
 *
 * A writer waits while the ring is full, so no event is lost and memory does not grow. Nobody takes
 * a lock, so a writer may be killed at any instruction. All zeros is an empty log. */
#ifndef SHM_LOG_H
#define SHM_LOG_H

#include "shm/op.h"

#include <stdalign.h>

enum {
    LOG_SLOTS = 1 << 13
};

struct log {
    alignas(64) atomic_ullong head; /* the next slot to claim */
    alignas(64) atomic_ullong tail; /* the next slot to read */
    atomic_int room;                /* a futex: changes when the reader has made room */
    atomic_bool writers_wait;
    alignas(64) atomic_int wakeups; /* a futex: changes when the reader should look */
    atomic_bool reader_sleeps;
    struct log_slot {
        atomic_ullong stamp; /* the lap of the ring, and: free, published, or claimed by whom */
        struct event event;
    } slots[LOG_SLOTS];
};

/* Append, in two halves. The order of events is the order of the claims. Whatever returns false
 * here has errno from the futex call. */
bool log_claim(struct log *log, int worker, unsigned long long *place);
bool log_publish(struct log *log, unsigned long long place, const struct event *event);

/* Wake the reader, for news that is not an event. */
bool log_wake_reader(struct log *log);

/* The reader's side. log_take returns false if the next event is not there yet. */
bool log_take(struct log *log, struct event *event);

/* The worker that has claimed the next slot and not yet published it, or -1. If that worker is
 * dead, log_skip passes over the slot. */
int log_claimant(const struct log *log);
void log_skip(struct log *log);

/* Let waiting writers go on, and then sleep for `timeout` or until log->wakeups differs from
 * `wakeups`. With `every_event` any new event wakes the reader; without, only a full ring or
 * log_wake_reader does. */
bool log_sleep(struct log *log, int wakeups, bool every_event, int64_t timeout);

#endif
