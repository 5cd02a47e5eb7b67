/* Even philosophers take the left fork first, and odd ones the right.
 *
 * A cycle of waiting needs everyone to reach the same way round the table. Philosophers 0 and 1
 * never do. */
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
    const int first = me % 2 == 0 ? left : right;
    const int second = me % 2 == 0 ? right : left;

    lab_sem_wait(&table->fork[first]);
    lab_took_fork(first);
    lab_sem_wait(&table->fork[second]);
    lab_took_fork(second);
}

static void put_down(void *shared, int me)
{
    struct table *table = shared;
    const int left = me, right = lab_right_of(me);

    lab_sem_post(&table->fork[right]);
    lab_sem_post(&table->fork[left]);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "asymmetric",
    .summary = "even ones start with the left fork, odd ones with the right",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
