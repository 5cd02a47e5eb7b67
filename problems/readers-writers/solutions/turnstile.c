/* The lightswitch behind a turnstile, which everyone must pass.
 *
 * A writer stays in the turnstile while he waits, so no new reader gets in and the room empties.
 * Nobody starves, provided that the semaphores serve their waiters in order. */
#include <ipclab/parts/lightswitch.h>
#include <ipclab/readers-writers.h>

struct room {
    lab_sem turn;
    lab_sem data;
    struct lightswitch light;
};

static void init(void *shared)
{
    struct room *lock = shared;

    lab_sem_init(&lock->turn, 1, "turn");
    lab_sem_init(&lock->data, 1, "data");
    lightswitch_init(&lock->light);
}

static void start_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_wait(&lock->turn);
    lab_sem_post(&lock->turn);
    lightswitch_enter(&lock->light, &lock->data);
}

static void end_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lightswitch_leave(&lock->light, &lock->data);
}

static void start_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_wait(&lock->turn);
    lab_sem_wait(&lock->data);
}

static void end_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_post(&lock->turn);
    lab_sem_post(&lock->data);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "turnstile",
    .summary = "a waiting writer holds a turnstile that readers must pass",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
