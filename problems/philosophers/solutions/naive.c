/* Take the left fork, and then the right.
 *
 * If all take their left fork at once, each waits for the next, all round the table. */
#include <ipclab/parts/forks.h>

static void pick_up(void *shared, int me)
{
    struct forks *table = shared;
    const int left = me, right = lab_right_of(me);

    lab_sem_wait(&table->fork[left]);
    lab_took_fork(left);
    lab_sem_wait(&table->fork[right]);
    lab_took_fork(right);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "naive",
    .summary = "the left fork, then the right",
    .breaks = {"no-deadlock", "no-starvation"},
    .shared_size = sizeof(struct forks),
    .init = forks_init,
    .pick_up = pick_up,
    .put_down = forks_put_down,
};
