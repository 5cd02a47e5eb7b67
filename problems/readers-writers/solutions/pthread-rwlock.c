/* The C library's process-shared rwlock, with glibc's default policy.
 *
 * A reader may join other readers although a writer waits, so writers starve. */
#include <ipclab/readers-writers.h>

struct library_lock {
    lab_rwlock rwlock;
};

static void init(void *shared)
{
    struct library_lock *lock = shared;

    lab_rwlock_init(&lock->rwlock, LAB_PREFER_READERS, "rwlock");
}

static void start_read(void *shared, int me)
{
    struct library_lock *lock = shared;

    (void)me;
    lab_rwlock_rdlock(&lock->rwlock);
}

static void start_write(void *shared, int me)
{
    struct library_lock *lock = shared;

    (void)me;
    lab_rwlock_wrlock(&lock->rwlock);
}

static void unlock(void *shared, int me)
{
    struct library_lock *lock = shared;

    (void)me;
    lab_rwlock_unlock(&lock->rwlock);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "pthread-rwlock",
    .summary = "glibc's default rwlock, which favours readers",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct library_lock),
    .init = init,
    .start_read = start_read,
    .end_read = unlock,
    .start_write = start_write,
    .end_write = unlock,
};
