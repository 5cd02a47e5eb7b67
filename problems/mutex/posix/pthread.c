/* A process-shared POSIX mutex: what a real program should reach for first.
 *
 * POSIX does not say which waiter gets it, so a process can starve. If its holder dies, it stays
 * locked for ever. */
#include <ipclab/mutex.h>

struct plain_lock {
    lab_mutex mutex;
};

static void init(void *shared)
{
    struct plain_lock *lock = shared;

    lab_mutex_init(&lock->mutex, LAB_MUTEX_NORMAL, "mutex");
}

static void enter(void *shared, int me)
{
    struct plain_lock *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
}

static void leave(void *shared, int me)
{
    struct plain_lock *lock = shared;

    (void)me;
    lab_mutex_unlock(&lock->mutex);
}

LAB_MUTEX_SOLUTION = {
    .name = "pthread",
    .summary = "the C library's process-shared mutex",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct plain_lock),
    .init = init,
    .enter = enter,
    .leave = leave,
};
