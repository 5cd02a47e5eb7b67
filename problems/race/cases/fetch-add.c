/* `increment`, with the read and the write made one step by the hardware. */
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

    lab_fetch_add(&v->c, 1);
}

static void decrement(void *shared)
{
    struct variables *v = shared;

    lab_fetch_add(&v->c, -1);
}

RACE_CASE = {
    .name = "fetch-add",
    .summary = "the same, each as one atomic instruction",
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"atomic c++", increment}, {"atomic c--", decrement}},
    .outcome = RACE_OUTCOME("c = {0}", "c"),
};
