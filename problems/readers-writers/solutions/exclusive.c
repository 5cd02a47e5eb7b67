/* One semaphore for everybody.
 *
 * It is safe, but it misses the point: readers keep each other out too. */
#include <ipclab/readers-writers.h>

struct room {
    lab_sem data;
};

static void init(void *shared)
{
    struct room *lock = shared;

    lab_sem_init(&lock->data, 1, "data");
}

static void enter(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_wait(&lock->data);
}

static void leave(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_post(&lock->data);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "exclusive",
    .summary = "one semaphore for everybody",
    .breaks = {"readers-can-overlap", "no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = enter,
    .end_read = leave,
    .start_write = enter,
    .end_write = leave,
};
