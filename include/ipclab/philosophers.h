/* The dining philosophers. Each, numbered from 0, repeats: think; pick_up; eat; put_down.
 *
 * Fork `me` lies on my left, and fork `lab_right_of(me)` on my right. The lab judges only who eats
 * when, so a solution need not have forks at all. */
#ifndef IPCLAB_PHILOSOPHERS_H
#define IPCLAB_PHILOSOPHERS_H

#include <ipclab/lab.h>

#define LAB_MAX_PHILOSOPHERS 64

struct lab_philosophers_solution {
    LAB_COMMON_FIELDS;
    void (*pick_up)(void *shared, int me);
    void (*put_down)(void *shared, int me);
};

#define LAB_PHILOSOPHERS_SOLUTION LAB_SOLUTION("philosophers", lab_philosophers_solution)

/* --philosophers: how many there are. At least 2. */
LAB_INLINE int lab_philosophers(void)
{
    return lab_sizes[0];
}

/* A philosopher's neighbours. */
LAB_INLINE int lab_left_of(int philosopher)
{
    return (philosopher + lab_philosophers() - 1) % lab_philosophers();
}

LAB_INLINE int lab_right_of(int philosopher)
{
    return (philosopher + 1) % lab_philosophers();
}

/* Optional, in `pick_up`: I have this fork, and will keep it until I have eaten. It is no step.
 * Pictures show the fork in my hand, and in a free run I take a moment to reach for the other. */
#define lab_took_fork(fork) lab_took_fork_at(fork, LAB_HERE)
void lab_took_fork_at(int fork, const char *site);

#endif
