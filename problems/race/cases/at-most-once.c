/* Two outcomes, and yet atomic.
 *
 * x = y + 1 reads just one variable that the other writes, just once, and the other never reads x.
 * So it might as well all happen at the instant of that read. */
#include "problems/race/case.h"

struct variables {
    lab_word x, y;
};

static void init(void *shared)
{
    struct variables *v = shared;

    lab_word_init(&v->x, 0, "x");
    lab_word_init(&v->y, 0, "y");
}

static void set_x(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->x, lab_load(&v->y) + 1);
}

static void set_y(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->y, 5);
}

RACE_CASE = {
    .name = "at-most-once",
    .summary = "x = y + 1 against y = 5: one critical reference",
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"x = y + 1", set_x}, {"y = 5", set_y}},
    .outcome = RACE_OUTCOME("x = {0}, y = {1}", "x", "y"),
};
