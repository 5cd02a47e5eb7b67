/* One philosopher at the table at a time.
 *
 * Nothing can deadlock, but only one eats, however many forks lie unused. */
#include <ipclab/parts/forks.h>

static void init(void *shared)
{
    gated_init(shared, 1);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "global-lock",
    .summary = "one philosopher at the table at a time",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct gated_table),
    .init = init,
    .pick_up = gated_pick_up,
    .put_down = gated_put_down,
};
