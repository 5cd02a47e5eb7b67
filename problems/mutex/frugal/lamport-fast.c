/* Lamport's fast lock ("A fast mutual exclusion algorithm", 1987).
 *
 * A process that meets no rival enters after five steps, however many processes exist. It signs x,
 * finds y free, signs y, and finds x untouched. Only after a clash does it scan the flags. A
 * process can starve. */
#include <ipclab/mutex.h>

enum {
    NOBODY = -1,
};

struct lamport_fast {
    lab_word want[LAB_MAX_PROCS];
    lab_word x; /* the last to arrive */
    lab_word y; /* the last to find the way free */
};

static void init(void *shared)
{
    struct lamport_fast *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->x, 0, "x");
    lab_word_init(&lock->y, NOBODY, "y");
    lab_word_label(&lock->y, NOBODY, "nobody");
}

static bool try_to_enter(struct lamport_fast *lock, int me)
{
    lab_store(&lock->want[me], true);
    lab_store(&lock->x, me);
    if (lab_load(&lock->y) != NOBODY) {
        lab_store(&lock->want[me], false);
        while (lab_load(&lock->y) != NOBODY)
            lab_pause();
        return false;
    }
    lab_store(&lock->y, me);
    if (lab_load(&lock->x) == me)
        return true;

    /* A clash. Once every flag has been down, y names the winner, if there is one. */
    lab_store(&lock->want[me], false);
    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        while (lab_load(&lock->want[other]))
            lab_pause();
    }
    if (lab_load(&lock->y) == me)
        return true;
    while (lab_load(&lock->y) != NOBODY)
        lab_pause();
    return false;
}

static void enter(void *shared, int me)
{
    struct lamport_fast *lock = shared;

    while (!try_to_enter(lock, me))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct lamport_fast *lock = shared;

    lab_store(&lock->y, NOBODY);
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "lamport-fast",
    .summary = "a constant number of steps when alone",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct lamport_fast),
    .init = init,
    .enter = enter,
    .leave = leave,
};
