/* Peterson's lock, for a processor with store buffers (--memory=tso).
 *
 * There a load can overtake my earlier stores, so each process could miss the other's flag. One
 * fence, between the stores and the loads, is enough: stores keep their order, and a late release
 * only makes the other wait longer. */
#include <ipclab/mutex.h>

struct peterson_fenced {
    lab_word want[2];
    lab_word last;
};

static void init(void *shared)
{
    struct peterson_fenced *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->last, 0, "last");
}

static void enter(void *shared, int me)
{
    struct peterson_fenced *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->want[me], true);
    lab_store(&lock->last, me);
    lab_fence();
    while (lab_load(&lock->last) == me && lab_load(&lock->want[other]))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct peterson_fenced *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "peterson-fenced",
    .summary = "Peterson's lock with the one fence that TSO needs",
    .sizes = "procs=2",
    .shared_size = sizeof(struct peterson_fenced),
    .init = init,
    .enter = enter,
    .leave = leave,
};
