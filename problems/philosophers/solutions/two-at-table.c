/* Two philosophers at the table at a time: as many as can eat at a table of five.
 *
 * If the two are neighbours, one holds a seat that he cannot use. And where there are only two
 * philosophers the gate stops nobody, so they deadlock as the naive ones do. */
#include <ipclab/parts/forks.h>

static void init(void *shared)
{
    gated_init(shared, 2);
}

LAB_PHILOSOPHERS_SOLUTION = {
    .name = "two-at-table",
    .summary = "two philosophers at the table at a time",
    .breaks = {"no-starvation", "no-deadlock --philosophers=2"},
    .shared_size = sizeof(struct gated_table),
    .init = init,
    .pick_up = gated_pick_up,
    .put_down = gated_put_down,
};
