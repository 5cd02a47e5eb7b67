/* One seat fewer than there are philosophers.
 *
 * The deadlock needs everyone at the table. With one away, some philosopher finds both forks. */
#include <ipclab/parts/forks.h>

static void init(void *shared)
{
    gated_init(shared, lab_philosophers() - 1);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "seats",
    .summary = "one seat fewer than there are philosophers",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct gated_table),
    .init = init,
    .pick_up = gated_pick_up,
    .put_down = gated_put_down,
};
