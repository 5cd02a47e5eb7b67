/* A robust POSIX mutex, which outlives its holder.
 *
 * If the holder dies, the next process gets the mutex together with EOWNERDEAD. The data may be
 * half-updated, so it repairs that first, and then declares the mutex usable again. As with
 * `pthread`, a process can starve. */
#include <ipclab/mutex.h>

struct robust_lock {
    lab_mutex mutex;
};

static void init(void *shared)
{
    struct robust_lock *lock = shared;

    lab_mutex_init(&lock->mutex, LAB_MUTEX_ROBUST, "mutex");
}

static void enter(void *shared, int me)
{
    struct robust_lock *lock = shared;

    (void)me;
    if (lab_mutex_lock(&lock->mutex) == EOWNERDEAD) {
        lab_repair();
        lab_mutex_consistent(&lock->mutex);
    }
}

static void leave(void *shared, int me)
{
    struct robust_lock *lock = shared;

    (void)me;
    lab_mutex_unlock(&lock->mutex);
}

LAB_MUTEX_SOLUTION = {
    .name = "pthread-robust",
    .summary = "a mutex that survives the death of its holder",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct robust_lock),
    .init = init,
    .enter = enter,
    .leave = leave,
};
