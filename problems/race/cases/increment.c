/* The lost update.
 *
 * c++ is a read and then a write. If both read 0, the later write wipes out the earlier. */
#include "problems/race/case.h"

struct variables {
    lab_word c;
};

static void init(void *shared)
{
    struct variables *v = shared;

    lab_word_init(&v->c, 0, "c");
}

static void increment(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->c, lab_load(&v->c) + 1);
}

static void decrement(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->c, lab_load(&v->c) - 1);
}

RACE_CASE = {
    .name = "increment",
    .summary = "c++ against c--: the lost update",
    .breaks = {"atomic"},
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"c++", increment}, {"c--", decrement}},
    .outcome = RACE_OUTCOME("c = {0}", "c"),
};
