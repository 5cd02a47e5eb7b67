/* The lightswitch mended for mutexes: the readers raise a flag, which any of them may lower.
 *
 * A writer keeps `data` locked while he writes, so the first reader waits there. Overlapping
 * readers still starve him. */
#include <ipclab/readers-writers.h>

struct room {
    lab_mutex guard; /* of `readers` */
    lab_word readers;

    lab_mutex data; /* also guards `busy` */
    lab_word busy;  /* readers are inside */
    lab_cond vacant;
};

static void init(void *shared)
{
    struct room *lock = shared;

    lab_mutex_init(&lock->guard, LAB_MUTEX_NORMAL, "guard");
    lab_word_init(&lock->readers, 0, "readers");
    lab_mutex_init(&lock->data, LAB_MUTEX_NORMAL, "data");
    lab_word_init(&lock->busy, false, "busy");
    lab_cond_init(&lock->vacant, "vacant");
}

static void start_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->guard);
    lab_store(&lock->readers, lab_load(&lock->readers) + 1);
    if (lab_load(&lock->readers) == 1) {
        lab_mutex_lock(&lock->data);
        lab_store(&lock->busy, true);
        lab_mutex_unlock(&lock->data);
    }
    lab_mutex_unlock(&lock->guard);
}

static void end_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->guard);
    lab_store(&lock->readers, lab_load(&lock->readers) - 1);
    if (lab_load(&lock->readers) == 0) {
        lab_mutex_lock(&lock->data);
        lab_store(&lock->busy, false);
        lab_cond_signal(&lock->vacant);
        lab_mutex_unlock(&lock->data);
    }
    lab_mutex_unlock(&lock->guard);
}

static void start_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->data);
    while (lab_load(&lock->busy))
        lab_cond_wait(&lock->vacant, &lock->data);
}

static void end_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_cond_signal(&lock->vacant); /* the last reader woke only one writer */
    lab_mutex_unlock(&lock->data);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "condvar-flag",
    .summary = "readers raise a flag, and writers wait for it to fall",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
