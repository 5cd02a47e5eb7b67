/* The three-state futex lock (Drepper, "Futexes are tricky").
 *
 * The word says whether anyone may be asleep, so without contention neither entering nor leaving
 * calls the kernel. A newcomer can get in ahead of the sleeper that was just woken, so a process
 * can starve. */
#include <ipclab/mutex.h>

enum {
    FREE,
    HELD,
    CONTENDED, /* held, and someone may be asleep */
};

struct futex_lock {
    lab_word state;
};

static void init(void *shared)
{
    struct futex_lock *lock = shared;

    lab_word_init(&lock->state, FREE, "state");
    lab_word_label(&lock->state, FREE, "free");
    lab_word_label(&lock->state, HELD, "held");
    lab_word_label(&lock->state, CONTENDED, "contended");
}

static void enter(void *shared, int me)
{
    struct futex_lock *lock = shared;

    (void)me;
    if (lab_compare_exchange(&lock->state, FREE, HELD))
        return;

    /* I cannot tell whether others are asleep, so from here on I take it as CONTENDED. */
    while (lab_exchange(&lock->state, CONTENDED) != FREE)
        lab_futex_wait(&lock->state, CONTENDED);
}

static void leave(void *shared, int me)
{
    struct futex_lock *lock = shared;

    (void)me;
    if (lab_exchange(&lock->state, FREE) == CONTENDED)
        lab_futex_wake(&lock->state, 1);
}

LAB_MUTEX_SOLUTION = {
    .name = "futex-lock",
    .summary = "three states; no system call without contention",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct futex_lock),
    .init = init,
    .enter = enter,
    .leave = leave,
};
