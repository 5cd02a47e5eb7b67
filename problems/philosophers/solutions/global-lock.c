/* One philosopher at the table at a time.
 *
 * Nothing can deadlock, but only one eats, however many forks lie unused. */
#include <ipclab/philosophers.h>

struct table {
    lab_sem gate; /* the free seats */
    lab_sem fork[LAB_MAX_PHILOSOPHERS];
};

static void init(void *shared)
{
    struct table *table = shared;

    lab_sem_init(&table->gate, 1, "gate");
    for (int fork = 0; fork < lab_philosophers(); fork++)
        lab_sem_init(&table->fork[fork], 1, "fork[%d]", fork);
}

static void pick_up(void *shared, int me)
{
    struct table *table = shared;
    const int left = me, right = lab_right_of(me);

    lab_sem_wait(&table->gate);
    lab_sem_wait(&table->fork[left]);
    lab_took_fork(left);
    lab_sem_wait(&table->fork[right]);
    lab_took_fork(right);
}

static void put_down(void *shared, int me)
{
    struct table *table = shared;
    const int left = me, right = lab_right_of(me);

    lab_sem_post(&table->fork[right]);
    lab_sem_post(&table->fork[left]);
    lab_sem_post(&table->gate);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "global-lock",
    .summary = "one philosopher at the table at a time",
    .breaks = {"no-starvation", "meals-can-overlap"},
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
