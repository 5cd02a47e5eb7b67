/* Take the left fork, and then the right.
 *
 * What sinks it: the wait for the right fork, with the left one in hand. If all take their left
 * fork at once, each waits for the next, all round the table. */
#include <ipclab/philosophers.h>

struct table {
    lab_sem fork[LAB_MAX_PHILOSOPHERS];
};

static void init(void *shared)
{
    struct table *table = shared;

    for (int fork = 0; fork < lab_philosophers(); fork++)
        lab_sem_init(&table->fork[fork], 1, "fork[%d]", fork);
}

static void pick_up(void *shared, int me)
{
    struct table *table = shared;
    const int left = me, right = lab_right_of(me);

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
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "naive",
    .summary = "the left fork, then the right",
    .breaks = {"no-deadlock", "no-starvation", "progress"},
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
