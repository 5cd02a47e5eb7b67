/* The C library's process-shared rwlock, as PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP.
 *
 * A waiting writer holds new readers back, so readers can starve. "Non-recursive" is a promise that
 * we make: a reader who locked it twice could wait behind a writer who waits for him. */
#include <ipclab/readers-writers.h>

struct library_lock {
    lab_rwlock rwlock;
};

static void init(void *shared)
{
    struct library_lock *lock = shared;

    lab_rwlock_init(&lock->rwlock, LAB_PREFER_WRITERS, "rwlock");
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
    .name = "pthread-rwlock-writers",
    .summary = "glibc's rwlock, told to favour writers",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct library_lock),
    .init = init,
    .start_read = start_read,
    .end_read = unlock,
    .start_write = start_write,
    .end_write = unlock,
};
