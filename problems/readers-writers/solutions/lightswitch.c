/* Readers first (Courtois, Heymans and Parnas, 1971): the first reader in takes the data for all
 * of them, and the last one out gives it back.
 *
 * While readers overlap there is no last one, and a writer starves. */
#include <ipclab/readers-writers.h>

struct room {
    lab_sem data;
    lab_sem guard; /* of `readers` */
    lab_word readers;
};

static void init(void *shared)
{
    struct room *lock = shared;

    lab_sem_init(&lock->data, 1, "data");
    lab_sem_init(&lock->guard, 1, "guard");
    lab_word_init(&lock->readers, 0, "readers");
}

static void start_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_wait(&lock->guard);
    lab_store(&lock->readers, lab_load(&lock->readers) + 1);
    if (lab_load(&lock->readers) == 1)
        lab_sem_wait(&lock->data); /* I keep the guard, so later readers wait behind me */
    lab_sem_post(&lock->guard);
}

static void end_read(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_wait(&lock->guard);
    lab_store(&lock->readers, lab_load(&lock->readers) - 1);
    if (lab_load(&lock->readers) == 0)
        lab_sem_post(&lock->data);
    lab_sem_post(&lock->guard);
}

static void start_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_wait(&lock->data);
}

static void end_write(void *shared, int me)
{
    struct room *lock = shared;

    (void)me;
    lab_sem_post(&lock->data);
}

LAB_READERS_WRITERS_SOLUTION = {
    .name = "lightswitch",
    .summary = "the first reader in locks the data, the last out unlocks it",
    .breaks = {"no-reader-starvation", "no-writer-starvation"},
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
