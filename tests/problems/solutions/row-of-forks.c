/* Forgets that the table is round: the last philosopher has a fork of his own, and not the
 * first's. */
#include <ipclab/philosophers.h>

struct row {
    lab_sem fork[LAB_MAX_PHILOSOPHERS + 1];
};

static void init(void *shared)
{
    struct row *row = shared;

    for (int i = 0; i <= lab_philosophers(); i++)
        lab_sem_init(&row->fork[i], 1, "fork[%d]", i);
}

static void pick_up(void *shared, int me)
{
    struct row *row = shared;

    lab_sem_wait(&row->fork[me]);
    lab_sem_wait(&row->fork[me + 1]);
}

static void put_down(void *shared, int me)
{
    struct row *row = shared;

    lab_sem_post(&row->fork[me + 1]);
    lab_sem_post(&row->fork[me]);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .shared_size = sizeof(struct row),
    .init = init,
    .pick_up = pick_up,
    .put_down = put_down,
};
