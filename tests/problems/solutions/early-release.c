/* A recursive mutex without a count: the first unlock lets go, and the others do nothing. */
#include <ipclab/recursive-mutex.h>

struct recursive {
    lab_mutex mutex;
    lab_word owner; /* 1 + the worker, or 0 */
};

static void init(void *shared)
{
    struct recursive *self = shared;

    lab_mutex_init(&self->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_word_init(&self->owner, 0, "owner");
}

static void lock(void *shared, int me)
{
    struct recursive *self = shared;

    if (lab_load(&self->owner) == me + 1)
        return;
    lab_mutex_lock(&self->mutex);
    lab_store(&self->owner, me + 1);
}

static int unlock(void *shared, int me)
{
    struct recursive *self = shared;

    if (lab_compare_exchange(&self->owner, me + 1, 0))
        lab_mutex_unlock(&self->mutex);
    return 0;
}

LAB_RECURSIVE_MUTEX_SOLUTION = {
    .shared_size = sizeof(struct recursive),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
