/* An ordinary mutex.
 *
 * The second lock waits for the holder to unlock, and the holder is the one who waits. */
#include <ipclab/recursive-mutex.h>

struct wrapper {
    lab_mutex mutex;
};

static void init(void *shared)
{
    struct wrapper *self = shared;

    lab_mutex_init(&self->mutex, LAB_MUTEX_NORMAL, "mutex");
}

static void lock(void *shared, int me)
{
    struct wrapper *self = shared;

    (void)me;
    lab_mutex_lock(&self->mutex);
}

static int unlock(void *shared, int me)
{
    struct wrapper *self = shared;

    (void)me;
    return lab_mutex_unlock(&self->mutex);
}

LAB_RECURSIVE_MUTEX_SOLUTION = {
    .name = "plain",
    .summary = "an ordinary mutex",
    .breaks = {"no-deadlock", "progress", "refuses-strangers"},
    .shared_size = sizeof(struct wrapper),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
