/* Each worker writes its own number, and reports what it then reads.
 *
 * The other's write can come between the two, so a worker need not read back what it wrote. */
#include "problems/race/case.h"

struct variables {
    lab_word s, report0, report1;
};

static void init(void *shared)
{
    struct variables *v = shared;

    lab_word_init(&v->s, 0, "s");
    lab_word_init(&v->report0, 0, "report0");
    lab_word_init(&v->report1, 0, "report1");
}

static void worker_0(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->s, 0);
    lab_store(&v->report0, lab_load(&v->s));
}

static void worker_1(void *shared)
{
    struct variables *v = shared;

    lab_store(&v->s, 1);
    lab_store(&v->report1, lab_load(&v->s));
}

RACE_CASE = {
    .name = "assign-then-read",
    .summary = "each writes s and reads it back",
    .breaks = {"atomic"},
    .shared_size = sizeof(struct variables),
    .init = init,
    .statements = {{"s = 0; report s", worker_0}, {"s = 1; report s", worker_1}},
    .outcome = RACE_OUTCOME("reports {0} and {1}", "report0", "report1"),
};
