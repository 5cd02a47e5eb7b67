/* Even philosophers take the left fork first, and odd ones the right.
 *
 * A cycle of waiting needs everyone to reach the same way round the table. Philosophers 0 and 1
 * never do. */
#include <ipclab/parts/forks.h>

static void pick_up(void *shared, int me)
{
    struct forks *table = shared;
    const int left = me, right = lab_right_of(me);
    const int first = me % 2 == 0 ? left : right;
    const int second = me % 2 == 0 ? right : left;

    lab_sem_wait(&table->fork[first]);
    lab_took_fork(first);
    lab_sem_wait(&table->fork[second]);
    lab_took_fork(second);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "asymmetric",
    .summary = "even ones start with the left fork, odd ones with the right",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct forks),
    .init = forks_init,
    .pick_up = pick_up,
    .put_down = forks_put_down,
};
