/* Who waits for what, and who holds it, in words. Free runs and schedules share these sentences. */
#ifndef MODEL_WAITS_H
#define MODEL_WAITS_H

#include "model/observer.h"
#include "shm/holders.h"

enum activity {
    ACTIVITY_GONE, /* finished, dead, or not yet forked */
    ACTIVITY_RUNNING,
    ACTIVITY_IDLE,
    ACTIVITY_WORKING,
    ACTIVITY_BLOCKED,
    ACTIVITY_SPINNING,
};

/* What a worker is doing at some moment. */
struct doing {
    enum activity activity;
    struct op op;
};

/* A moment of a run. `doings` has one entry for each worker. */
struct moment {
    const struct observer *observer;
    const struct holders *holders;
    const struct doing *doings;
};

/* What a worker is doing, judged by its operation alone. */
enum activity activity_of(enum lab_op kind, bool blocked);

/* Whether any worker is idle or at work, which end by themselves. */
bool anyone_is_delayed(const struct doing doings[], int workers);

/* "waits in sem_wait(fork[1]), held by philosopher 1" */
void describe_doing(const struct moment *moment, int worker, char text[SENTENCE_SIZE]);

/* "fork[0], gate", or "" */
void describe_held(const struct moment *moment, int worker, char text[SENTENCE_SIZE]);

/* The one worker that holds what this one is blocked on, or NOBODY. */
int moment_awaited(const struct moment *moment, int worker);

/* Record a deadlock, with the cycle of who waits for whom if there is one. It also ends progress,
 * since the others need never come back, and whoever is stuck trying starves. Returns all these. */
property_set break_by_deadlock(struct observer *observer, const struct moment *moment);

#endif
