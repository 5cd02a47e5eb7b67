/* The lightswitch, with mutexes in place of its semaphores.
 *
 * A mutex has an owner. The last reader out unlocks `data`, but the first one in locked it, and he
 * may be someone else. POSIX leaves that undefined, although it often seems to work. */
#include <ipclab/readers-writers.h>

struct room {
    lab_mutex data;
    lab_mutex guard; /* of `readers` */
    lab_word readers;
};

static void init(void *shared)
{
    struct room *lock = shared;

    lab_mutex_init(&lock->data, LAB_MUTEX_NORMAL, "data");
    lab_mutex_init(&lock->guard, LAB_MUTEX_NORMAL, "guard");
    lab_word_init(&lock->readers, 0, "readers");
}

static void start_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->guard);
    lab_store(&lock->readers, lab_load(&lock->readers) + 1);
    if (lab_load(&lock->readers) == 1)
        lab_mutex_lock(&lock->data);
    lab_mutex_unlock(&lock->guard);
}

static void end_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->guard);
    lab_store(&lock->readers, lab_load(&lock->readers) - 1);
    if (lab_load(&lock->readers) == 0)
        lab_mutex_unlock(&lock->data);
    lab_mutex_unlock(&lock->guard);
}

static void start_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->data);
}

static void end_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_mutex_unlock(&lock->data);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "mutex-handoff",
    .summary = "the lightswitch, with mutexes for its semaphores",
    .breaks = {"unlock-by-owner", "no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
