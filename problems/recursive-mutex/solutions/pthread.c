/* The C library's PTHREAD_MUTEX_RECURSIVE, which keeps the owner and the count itself. */
#include <ipclab/recursive-mutex.h>

struct wrapper {
    lab_mutex mutex;
};

static void init(void *shared)
{
    struct wrapper *self = shared;

    lab_mutex_init(&self->mutex, LAB_MUTEX_RECURSIVE, "mutex");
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
    .name = "pthread",
    .summary = "the C library's recursive mutex",
    .shared_size = sizeof(struct wrapper),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
