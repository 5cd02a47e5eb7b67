/* A monitor that counts who is inside, with one condition for everybody.
 *
 * A leaving writer wakes them all, and whoever gets the mutex first wins. So either class can
 * starve, even where the mutex is fair. */
#include <ipclab/readers-writers.h>

struct monitor {
    lab_mutex mutex; /* guards the rest */
    lab_cond changed;
    lab_word readers, writers; /* inside */
};

static void init(void *shared)
{
    struct monitor *lock = shared;

    lab_mutex_init(&lock->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_cond_init(&lock->changed, "changed");
    lab_word_init(&lock->readers, 0, "readers");
    lab_word_init(&lock->writers, 0, "writers");
}

static void start_read(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    while (lab_load(&lock->writers) > 0)
        lab_cond_wait(&lock->changed, &lock->mutex);
    lab_store(&lock->readers, lab_load(&lock->readers) + 1);
    lab_mutex_unlock(&lock->mutex);
}

static void end_read(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    lab_store(&lock->readers, lab_load(&lock->readers) - 1);
    if (lab_load(&lock->readers) == 0)
        lab_cond_signal(&lock->changed); /* only writers can be asleep */
    lab_mutex_unlock(&lock->mutex);
}

static void start_write(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    while (lab_load(&lock->readers) > 0 || lab_load(&lock->writers) > 0)
        lab_cond_wait(&lock->changed, &lock->mutex);
    lab_store(&lock->writers, lab_load(&lock->writers) + 1);
    lab_mutex_unlock(&lock->mutex);
}

static void end_write(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    lab_store(&lock->writers, lab_load(&lock->writers) - 1);
    lab_cond_broadcast(&lock->changed);
    lab_mutex_unlock(&lock->mutex);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "condvar-broadcast",
    .summary = "a monitor with one condition, and no favourites",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct monitor),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
