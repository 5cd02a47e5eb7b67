/* Two philosophers at the table at a time: as many as can eat at a table of five.
 *
 * If the two are neighbours, one holds a seat that he cannot use. And where there are only two
 * philosophers the gate stops nobody, so they deadlock as the naive ones do. */
#include <ipclab/philosophers.h>

struct table {
    lab_sem gate; /* the free seats */
    lab_sem fork[LAB_MAX_PHILOSOPHERS];
};

static void init(void *shared)
{
    struct table *table = shared;

    lab_sem_init(&table->gate, 2, "gate");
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
    .name = "two-at-table",
    .summary = "two philosophers at the table at a time",
    .breaks = {"no-starvation", "no-deadlock", "progress"},
    .shared_size = sizeof(struct table),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
