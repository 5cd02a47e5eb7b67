/* Your dining philosophers. Each repeats: think; pick_up; eat; put_down.
 *
 *     run-problem check philosophers --solution=FILE.c     try every schedule
 *     run-problem philosophers --solution=FILE.c           run it on real processes
 *
 * As it stands nobody waits, so `check` will show you two neighbours eating at once. Make pick_up
 * wait until it is safe to eat, in such a way that the table can never get stuck.
 *
 *   lab_philosophers()                  how many there are; `me` is from 0 to one less
 *   lab_left_of(me), lab_right_of(me)   my neighbours; my forks are `me` and lab_right_of(me)
 *   lab_took_fork(fork)                 optional, in pick_up: shows that fork in my hand
 *
 * Whatever is shared goes in struct table, since a global is private to each process:
 *
 *   lab_word    lab_word_init(&w, 0, "w")     lab_load(&w)  lab_store(&w, 1)  lab_fetch_add(&w, 1)
 *   lab_sem     lab_sem_init(&s, 1, "s")      lab_sem_wait(&s)  lab_sem_post(&s)
 *   lab_mutex   lab_mutex_init(&m, LAB_MUTEX_NORMAL, "m")  lab_mutex_lock(&m)  lab_mutex_unlock(&m)
 *   lab_cond    lab_cond_init(&c, "c")        lab_cond_wait(&c, &m)  lab_cond_signal(&c)
 *                                             lab_cond_broadcast(&c)
 *
 * Each operation is one step, and others may move between any two. Put lab_pause() in a spin loop.
 * printf is fine for debugging: it is silent under `check`, and goes to standard error in a run. */
#include <ipclab/philosophers.h>

struct table {
    lab_sem fork[LAB_MAX_PHILOSOPHERS];
};

static void init(void *shared)
{
    struct table *table = shared;

    for (int i = 0; i < lab_philosophers(); i++)
        lab_sem_init(&table->fork[i], 1, "fork[%d]", i);
}

static void pick_up(void *shared, int me)
{
    struct table *table = shared;

    /* TODO: wait here until I may eat. */
    (void)table, (void)me;
}

static void put_down(void *shared, int me)
{
    struct table *table = shared;

    /* TODO: let my neighbours eat. */
    (void)table, (void)me;
}

LAB_PHILOSOPHERS_SOLUTION = {
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
