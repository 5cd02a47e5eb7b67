/* A monitor that keeps an owner and a count. The lock is free while the count is 0.
 *
 * It trusts its callers: an unlock by a stranger would count against the holder. */
#include <ipclab/recursive-mutex.h>

enum {
    NOBODY = -1
};

struct recursive {
    lab_mutex mutex; /* guards the rest, and is held only within a call */
    lab_cond released;
    lab_word owner;
    lab_word count; /* the owner's locks, less its unlocks */
};

static void init(void *shared)
{
    struct recursive *self = shared;

    lab_mutex_init(&self->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_cond_init(&self->released, "released");
    lab_word_init(&self->owner, NOBODY, "owner");
    lab_word_label(&self->owner, NOBODY, "nobody");
    lab_word_init(&self->count, 0, "count");
}

static void lock(void *shared, int me)
{
    struct recursive *self = shared;

    lab_mutex_lock(&self->mutex);
    if (lab_load(&self->count) == 0) {
        lab_store(&self->count, 1);
        lab_store(&self->owner, me);
    } else if (lab_load(&self->owner) == me) {
        lab_store(&self->count, lab_load(&self->count) + 1);
    } else {
        while (lab_load(&self->count) != 0)
            lab_cond_wait(&self->released, &self->mutex);
        lab_store(&self->owner, me);
        lab_store(&self->count, 1);
    }
    lab_mutex_unlock(&self->mutex);
}

static int unlock(void *shared, int me)
{
    struct recursive *self = shared;

    (void)me;
    lab_mutex_lock(&self->mutex);
    lab_store(&self->count, lab_load(&self->count) - 1);
    if (lab_load(&self->count) == 0)
        lab_cond_signal(&self->released);
    lab_mutex_unlock(&self->mutex);
    return 0;
}

LAB_RECURSIVE_MUTEX_SOLUTION = {
    .name = "condvar",
    .summary = "a monitor that keeps an owner and a count",
    .breaks = {"refuses-strangers"},
    .shared_size = sizeof(struct recursive),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
