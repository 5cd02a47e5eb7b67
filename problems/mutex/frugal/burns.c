/* Burns's one-bit lock (see Burns and Lynch, "Bounds on shared memory for mutual exclusion", 1993).
 *
 * Give way to lower ids, and outwait higher ones. No lock made of reads and writes can do with
 * fewer shared bits. The higher ids can starve. */
#include <ipclab/mutex.h>

struct burns {
    lab_word want[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct burns *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
}

static bool lower_id_wants(struct burns *lock, int me)
{
    for (int lower = 0; lower < me; lower++)
        if (lab_load(&lock->want[lower]))
            return true;
    return false;
}

static bool try_to_raise_flag(struct burns *lock, int me)
{
    lab_store(&lock->want[me], false);
    if (lower_id_wants(lock, me))
        return false;
    lab_store(&lock->want[me], true);
    return !lower_id_wants(lock, me);
}

static void enter(void *shared, int me)
{
    struct burns *lock = shared;

    while (!try_to_raise_flag(lock, me))
        lab_pause();
    for (int higher = me + 1; higher < lab_procs(); higher++)
        while (lab_load(&lock->want[higher]))
            lab_pause();
}

static void leave(void *shared, int me)
{
    struct burns *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "burns",
    .summary = "one bit a process; lower ids win",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct burns),
    .init = init,
    .enter = enter,
    .leave = leave,
};
