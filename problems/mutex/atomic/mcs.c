/* The queue lock of Mellor-Crummey and Scott ("Algorithms for scalable synchronization on
 * shared-memory multiprocessors", 1991).
 *
 * Waiters form a linked list, here of ids. Each spins on its own flag, which the one ahead lowers
 * on leaving, so a release disturbs only one processor's cache. */
#include <ipclab/mutex.h>

enum {
    NOBODY = -1,
};

struct mcs {
    lab_word next[LAB_MAX_PROCS]; /* who queues behind each process */
    lab_word waiting[LAB_MAX_PROCS];
    lab_word tail;
};

static void init(void *shared)
{
    struct mcs *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->next[i], NOBODY, "next[%d]", i);
        lab_word_label(&lock->next[i], NOBODY, "nobody");
        lab_word_init(&lock->waiting[i], false, "waiting[%d]", i);
    }
    lab_word_init(&lock->tail, NOBODY, "tail");
    lab_word_label(&lock->tail, NOBODY, "nobody");
}

static void enter(void *shared, int me)
{
    struct mcs *lock = shared;

    lab_store(&lock->next[me], NOBODY);
    const int ahead = lab_exchange(&lock->tail, me);
    lab_doorway_done();
    if (ahead == NOBODY)
        return;

    lab_store(&lock->waiting[me], true);
    lab_store(&lock->next[ahead], me);
    while (lab_load(&lock->waiting[me]))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct mcs *lock = shared;
    int behind = lab_load(&lock->next[me]);

    if (behind == NOBODY) {
        if (lab_compare_exchange(&lock->tail, me, NOBODY))
            return;
        /* Someone has joined the queue, and has yet to link itself to me. */
        while ((behind = lab_load(&lock->next[me])) == NOBODY)
            lab_pause();
    }
    lab_store(&lock->waiting[behind], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "mcs",
    .summary = "a linked queue; each spins on its own flag",
    .shared_size = sizeof(struct mcs),
    .init = init,
    .enter = enter,
    .leave = leave,
};
