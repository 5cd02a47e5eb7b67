/* Each statement reads what the other writes.
 *
 * Both can read 0 before either has written, as if each had gone first. */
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

    lab_store(&v->y, lab_load(&v->x) + 1);
}

RACE_CASE = {
    .name = "two-references",
    .summary = "x = y + 1 against y = x + 1",
    .breaks = {"atomic"},
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"x = y + 1", set_x}, {"y = x + 1", set_y}},
    .outcome = RACE_OUTCOME("x = {0}, y = {1}", "x", "y"),
};
