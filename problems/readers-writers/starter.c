/* Your readers-writers lock. Each reader repeats: start_read; read; end_read. Each writer repeats:
 * start_write; write; end_write.
 *
 *     run-problem check readers-writers --solution=FILE.c     try every schedule
 *     run-problem readers-writers --solution=FILE.c           run it on real processes
 *
 * As it stands nobody waits, so `check` will show you a writer who is not alone. Keep everyone else
 * out while a writer is in, but let readers in together. Only its holder may unlock a mutex.
 *
 *   lab_readers(), lab_writers()   how many there are; `me` counts from 0 in each class
 *
 * Whatever is shared goes in struct room, since a global is private to each process:
 *
 *   lab_word    lab_word_init(&w, 0, "w")     lab_load(&w)  lab_store(&w, 1)  lab_fetch_add(&w, 1)
 *   lab_sem     lab_sem_init(&s, 1, "s")      lab_sem_wait(&s)  lab_sem_post(&s)
 *   lab_mutex   lab_mutex_init(&m, LAB_MUTEX_NORMAL, "m")  lab_mutex_lock(&m)  lab_mutex_unlock(&m)
 *   lab_cond    lab_cond_init(&c, "c")        lab_cond_wait(&c, &m)  lab_cond_signal(&c)
 *                                             lab_cond_broadcast(&c)
 *
 * Each operation is one step, and others may move between any two. Put lab_pause() in a spin loop.
 * printf is fine for debugging: it is silent under `check`, and goes to standard error in a run. */
#include <ipclab/readers-writers.h>

struct room {
    lab_word readers; /* how many are inside */
};

static void init(void *shared)
{
    struct room *room = shared;

    lab_word_init(&room->readers, 0, "readers");
}

static void start_read(void *shared, int me)
{
    struct room *room = shared;

    /* TODO: wait here until no writer is inside. */
    (void)room, (void)me;
}

static void end_read(void *shared, int me)
{
    struct room *room = shared;

    /* TODO: if I am the last reader, let a writer in. */
    (void)room, (void)me;
}

static void start_write(void *shared, int me)
{
    struct room *room = shared;

    /* TODO: wait here until nobody is inside. */
    (void)room, (void)me;
}

static void end_write(void *shared, int me)
{
    struct room *room = shared;

    /* TODO: let the others in. */
    (void)room, (void)me;
}

LAB_READERS_WRITERS_SOLUTION = {
    .shared_size = sizeof(struct room),
    .init = init,
    .start_read = start_read,
    .end_read = end_read,
    .start_write = start_write,
    .end_write = end_write,
};
