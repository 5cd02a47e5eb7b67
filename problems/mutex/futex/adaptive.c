/* Spins for a while, and then sleeps as `futex-lock` does.
 *
 * Most sections end sooner than a process can fall asleep and wake, so a short spin usually saves
 * two system calls. The spin only reads until the lock looks free, which spares the holder's cache.
 * There is no queue, so a process can starve. */
#include <ipclab/mutex.h>

enum {
    FREE,
    HELD,
    CONTENDED, /* held, and someone may be asleep */
};

struct adaptive {
    lab_word state;
};

static void init(void *shared)
{
    struct adaptive *lock = shared;

    lab_word_init(&lock->state, FREE, "state");
    lab_word_label(&lock->state, FREE, "free");
    lab_word_label(&lock->state, HELD, "held");
    lab_word_label(&lock->state, CONTENDED, "contended");
}

static void enter(void *shared, int me)
{
    struct adaptive *lock = shared;

    (void)me;
    if (lab_compare_exchange(&lock->state, FREE, HELD))
        return;

    while (lab_keep_spinning())
        if (lab_load(&lock->state) == FREE && lab_compare_exchange(&lock->state, FREE, HELD))
            return;

    /* I cannot tell whether others are asleep, so from here on I take it as CONTENDED. */
    while (lab_exchange(&lock->state, CONTENDED) != FREE)
        lab_futex_wait(&lock->state, CONTENDED);
}

static void leave(void *shared, int me)
{
    struct adaptive *lock = shared;

    (void)me;
    if (lab_exchange(&lock->state, FREE) == CONTENDED)
        lab_futex_wake(&lock->state, 1);
}

LAB_MUTEX_SOLUTION = {
    .name = "adaptive",
    .summary = "spin with back-off for a while, then sleep",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct adaptive),
    .init = init,
    .enter = enter,
    .leave = leave,
};
