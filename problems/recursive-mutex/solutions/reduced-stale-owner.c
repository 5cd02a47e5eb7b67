/* Do without the condition: keep the mutex itself, and skip it if I am the owner.
 *
 * The last unlock leaves `owner` as it was. So whoever held the lock last thinks that he still
 * does, and walks in without the mutex. */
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
    if (lab_load(&self->count) == 0)
        lab_mutex_unlock(&self->mutex);
    return 0;
}

LAB_RECURSIVE_MUTEX_SOLUTION = {
    .name = "reduced-stale-owner",
    .summary = "one mutex and an owner, which is never cleared",
    .breaks = {"mutual-exclusion", "no-deadlock", "unlock-by-owner", "progress",
               "refuses-strangers"},
    .shared_size = sizeof(struct recursive),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
