/* Writers first: a monitor in which no reader starts while a writer is queued.
 *
 * Now it is the readers who starve, for as long as writers keep coming. */
#include <ipclab/readers-writers.h>

struct monitor {
    lab_mutex mutex; /* guards the rest */
    lab_cond may_read, may_write;
    lab_word readers, writers; /* inside */
    lab_word queued;           /* writers who wait */
};

static void init(void *shared)
{
    struct monitor *lock = shared;

    lab_mutex_init(&lock->mutex, LAB_MUTEX_NORMAL, "mutex");
    lab_cond_init(&lock->may_read, "may_read");
    lab_cond_init(&lock->may_write, "may_write");
    lab_word_init(&lock->readers, 0, "readers");
    lab_word_init(&lock->writers, 0, "writers");
    lab_word_init(&lock->queued, 0, "queued");
}

static void start_read(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    while (lab_load(&lock->writers) > 0 || lab_load(&lock->queued) > 0)
        lab_cond_wait(&lock->may_read, &lock->mutex);
    lab_store(&lock->readers, lab_load(&lock->readers) + 1);
    lab_mutex_unlock(&lock->mutex);
}

static void end_read(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    lab_store(&lock->readers, lab_load(&lock->readers) - 1);
    if (lab_load(&lock->readers) == 0 && lab_load(&lock->queued) > 0)
        lab_cond_signal(&lock->may_write);
    lab_mutex_unlock(&lock->mutex);
}

static void start_write(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    lab_store(&lock->queued, lab_load(&lock->queued) + 1);
    while (lab_load(&lock->readers) > 0 || lab_load(&lock->writers) > 0)
        lab_cond_wait(&lock->may_write, &lock->mutex);
    lab_store(&lock->queued, lab_load(&lock->queued) - 1);
    lab_store(&lock->writers, lab_load(&lock->writers) + 1);
    lab_mutex_unlock(&lock->mutex);
}

static void end_write(void *shared, int me)
{
    struct monitor *lock = shared;

    (void)me;
    lab_mutex_lock(&lock->mutex);
    lab_store(&lock->writers, lab_load(&lock->writers) - 1);
    if (lab_load(&lock->queued) > 0)
        lab_cond_signal(&lock->may_write);
    else
        lab_cond_broadcast(&lock->may_read);
    lab_mutex_unlock(&lock->mutex);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "writer-priority",
    .summary = "a monitor in which a queued writer stops new readers",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct monitor),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
