/* Keep the mutex itself, skip it if I am the owner, and clear the owner before letting go.
 *
 * Reading `owner` without the mutex is safe. Only I ever write my number there, and I remove it
 * while I still hold the mutex. So it is mine just when I hold the lock. */
#include <ipclab/recursive-mutex.h>

enum {
    NOBODY = -1
};

struct recursive {
    lab_mutex mutex; /* held from the first lock to the last unlock */
    lab_word owner;
    lab_word count; /* the owner's locks, less its unlocks */
};

static void init(void *shared)
{
    struct recursive *self = shared;

    lab_mutex_init(&self->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_word_init(&self->owner, NOBODY, "owner");
    lab_word_label(&self->owner, NOBODY, "nobody");
    lab_word_init(&self->count, 0, "count");
}

static void lock(void *shared, int me)
{
    struct recursive *self = shared;

    if (lab_load(&self->owner) != me) {
        lab_mutex_lock(&self->mutex);
        lab_store(&self->owner, me);
        lab_store(&self->count, 1);
    } else {
        lab_store(&self->count, lab_load(&self->count) + 1);
    }
}

static int unlock(void *shared, int me)
{
    struct recursive *self = shared;

    if (lab_load(&self->owner) != me || lab_load(&self->count) == 0)
        return EPERM;
    lab_store(&self->count, lab_load(&self->count) - 1);
    if (lab_load(&self->count) == 0) {
        lab_store(&self->owner, NOBODY);
        lab_mutex_unlock(&self->mutex);
    }
    return 0;
}

LAB_RECURSIVE_MUTEX_SOLUTION = {
    .name = "reduced",
    .summary = "one mutex and an owner, cleared by the last unlock",
    .shared_size = sizeof(struct recursive),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
