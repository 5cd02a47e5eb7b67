/* Wait for a condition by spinning, and then act on it.
 *
 * Nothing keeps the condition true once the loop has ended: z can get 0, which is not above y. */
#include "problems/race/case.h"

struct variables {
    lab_word x, y, z;
};

static void init(void *shared)
{
    struct variables *v = shared;

    lab_word_init(&v->x, 1, "x");
    lab_word_init(&v->y, 0, "y");
    lab_word_init(&v->z, 0, "z");
}

static bool x_exceeds_y(struct variables *v)
{
    const int x = lab_load(&v->x);

    return x > lab_load(&v->y);
}

static void copy_x(void *shared)
{
    struct variables *v = shared;

    while (!x_exceeds_y(v))
        lab_pause();
    lab_store(&v->z, lab_load(&v->x));
}

static void change_x(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->x, 0);
    lab_store(&v->x, 2);
}

RACE_CASE = {
    .name = "await-spin",
    .summary = "spins until x > y, and then uses x",
    .breaks = {"atomic"},
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"spin until x > y; z = x", copy_x}, {"x = 0; x = 2", change_x}},
    .outcome = RACE_OUTCOME("z = {0}", "z"),
};
