/* A table whose forks are semaphores, and a gate that lets only so many philosophers sit down. */
#ifndef IPCLAB_PARTS_FORKS_H
#define IPCLAB_PARTS_FORKS_H

#include <ipclab/philosophers.h>

struct forks {
    lab_sem fork[LAB_MAX_PHILOSOPHERS];
};

static inline void forks_init(void *shared)
{
    struct forks *table = shared;

    for (int fork = 0; fork < lab_philosophers(); fork++)
        lab_sem_init(&table->fork[fork], 1, "fork[%d]", fork);
}

static inline void forks_put_down(void *shared, int me)
{
    struct forks *table = shared;
    const int left = me, right = lab_right_of(me);

    lab_sem_post(&table->fork[right]);
    lab_sem_post(&table->fork[left]);
}

struct gated_table {
    lab_sem gate; /* the free seats */
    struct forks forks;
};

static inline void gated_init(struct gated_table *table, int seats)
{
    lab_sem_init(&table->gate, seats, "gate");
    forks_init(&table->forks);
}

static inline void gated_pick_up(void *shared, int me)
{
    struct gated_table *table = shared;
    const int left = me, right = lab_right_of(me);

    lab_sem_wait(&table->gate);
    lab_sem_wait(&table->forks.fork[left]);
    lab_took_fork(left);
    lab_sem_wait(&table->forks.fork[right]);
    lab_took_fork(right);
}

static inline void gated_put_down(void *shared, int me)
{
    struct gated_table *table = shared;

    forks_put_down(&table->forks, me);
    lab_sem_post(&table->gate);
}

#endif
