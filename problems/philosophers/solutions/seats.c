/* One seat fewer than there are philosophers.
 *
 * The deadlock needs everyone at the table. With one away, some philosopher finds both forks. */
#include <ipclab/philosophers.h>

struct table {
    lab_sem gate; /* the free seats */
    lab_sem fork[LAB_MAX_PHILOSOPHERS];
};

static void init(void *shared)
{
    struct table *table = shared;

    lab_sem_init(&table->gate, lab_philosophers() - 1, "gate");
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
    .name = "seats",
    .summary = "one seat fewer than there are philosophers",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
