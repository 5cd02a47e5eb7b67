/* Values that keep growing, such as the bakery's tickets, which make a search endless.
 *
 * No test can tell a value that grows for ever from one that wraps round very late. A wrong guess
 * costs time, or gives "within a bound" in place of "holds", but never hides that a bound was set.
 */
#ifndef PROBLEMS_SYSTEM_GROWTH_H
#define PROBLEMS_SYSTEM_GROWTH_H

#include "problems/system/locals.h"

enum {
    MANY_VALUES = 300 /* of one object: more than a byte's worth */
};

/* What is known of one workload. It starts as zeros. */
struct growth {
    char what[SENTENCE_SIZE];    /* not empty if this grows from round to round */
    char runaway[SENTENCE_SIZE]; /* not empty if growth has ended a search: why */
    uint32_t values_probed;      /* how many the probe found, unless it found no end of them */
    uint32_t locals_probed;
};

/* Before a search: see probe.c. An `effort` of 1 takes about a millisecond where nothing grows. */
bool probe(struct locals *locals, struct rules rules, unsigned effort, bool expects_growth,
           struct growth *growth, struct error *error);

/* During a search. One that cannot end goes on for a while, to look for faults; but not for long if
 * it has `failed` already. One that is `limited` by other means is otherwise left to that limit,
 * unless bounding the rounds may help. */
bool growth_ends_search(struct growth *growth, const struct locals *locals, uint32_t states,
                        bool failed, bool limited);

#endif
