/* Your recursive mutex. Each worker calls lock several times, and then unlock as often.
 *
 *     run-problem check recursive-mutex --solution=FILE.c     try every schedule
 *     run-problem recursive-mutex --solution=FILE.c           run it on real processes
 *
 * As it stands this is an ordinary mutex, so `check` will show you a worker that waits for itself.
 * Let the holder lock it again, and keep the others out until its last unlock.
 *
 *   lab_procs()   how many workers there are; `me` is from 0 to one less
 *
 * Whatever is shared goes in struct recursive, since a global is private to each process:
 *
 *   lab_word    lab_word_init(&w, 0, "w")     lab_load(&w)  lab_store(&w, 1)  lab_fetch_add(&w, 1)
 *   lab_sem     lab_sem_init(&s, 1, "s")      lab_sem_wait(&s)  lab_sem_post(&s)
 *   lab_mutex   lab_mutex_init(&m, LAB_MUTEX_NORMAL, "m")  lab_mutex_lock(&m)  lab_mutex_unlock(&m)
 *   lab_cond    lab_cond_init(&c, "c")        lab_cond_wait(&c, &m)  lab_cond_signal(&c)
 *                                             lab_cond_broadcast(&c)
 *
 * Each operation is one step, and others may move between any two. Put lab_pause() in a spin loop.
 * printf is fine for debugging: it is silent under `check`, and goes to standard error in a run. */
#include <ipclab/recursive-mutex.h>

struct recursive {
    lab_mutex mutex;
};

static void init(void *shared)
{
    struct recursive *self = shared;

    lab_mutex_init(&self->mutex, LAB_MUTEX_NORMAL, "mutex");
}

static void lock(void *shared, int me)
{
    struct recursive *self = shared;

    /* TODO: do not wait if I hold it already. */
    (void)me;
    lab_mutex_lock(&self->mutex);
}

/* Returns 0, or EPERM to refuse a caller who does not hold the lock. */
static int unlock(void *shared, int me)
{
    struct recursive *self = shared;

    /* TODO: let go only if this undoes my first lock. */
    (void)me;
    lab_mutex_unlock(&self->mutex);
    return 0;
}

LAB_RECURSIVE_MUTEX_SOLUTION = {
    .shared_size = sizeof(struct recursive),
    .init = init,
    .lock = lock,
    .unlock = unlock,
};
