/* Your own lock. Each worker repeats: enter; critical section; leave. The lab does the rest.
 *
 *     run-problem check mutex --solution=FILE.c     try every schedule
 *     run-problem mutex --solution=FILE.c           run it on real processes
 *
 * The workers are processes. They share the struct below and nothing else, so a global or static
 * variable will not do. Each of these operations is one step, and others may move between any two:
 *
 *     lab_word    lab_load(&w)   lab_store(&w, v)   lab_exchange(&w, v)   lab_fetch_add(&w, n)
 *                 lab_compare_exchange(&w, expected, desired)
 *                 lab_futex_wait(&w, expected)   lab_futex_wake(&w, count)
 *     lab_sem     lab_sem_wait(&s)   lab_sem_trywait(&s)   lab_sem_post(&s)
 *     lab_mutex   lab_mutex_lock(&m)   lab_mutex_trylock(&m)   lab_mutex_unlock(&m)
 *     lab_cond    lab_cond_wait(&c, &m)   lab_cond_signal(&c)   lab_cond_broadcast(&c)
 *
 * Put lab_pause() in the body of a spin loop. There are lab_procs() workers, numbered from 0.
 * To keep something from enter until leave, set .own_size, and use the struct at lab_own().
 * printf is fine for debugging: it is silent under `check`, and goes to standard error in a run. */
#include <ipclab/mutex.h>

struct lock {
    lab_word want[LAB_MAX_PROCS]; /* an example: change the members as you need */
    lab_word turn;
};

/* Runs once, before the workers. Give each object a first value, and a name for the reports:
 *
 *     lab_sem_init(&s, 1, "s")   lab_cond_init(&c, "c")
 *     lab_mutex_init(&m, LAB_MUTEX_NORMAL, "m") */
static void init(void *shared)
{
    struct lock *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, 0, "turn");
}

static void enter(void *shared, int me)
{
    struct lock *lock = shared;

    lab_store(&lock->want[me], true);
    /* TODO: wait until it is safe to go in. */
}

static void leave(void *shared, int me)
{
    struct lock *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    /* For a lock that works only for two, add:  .sizes = "procs=2", */
    .shared_size = sizeof(struct lock),
    .init = init,
    .enter = enter,
    .leave = leave,
};
