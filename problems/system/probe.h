/* A quick seeded random walk, before the search. It learns which values the objects take, and it
 * notices values that keep growing, which a breadth-first search would find only much later. */
#ifndef PROBLEMS_SYSTEM_PROBE_H
#define PROBLEMS_SYSTEM_PROBE_H

#include "problems/system/locals.h"

enum {
    ENDLESS = 300 /* different values; more than a byte's worth, so that one may wrap round */
};

/* If something keeps growing, `growing` gets its name; otherwise it is left empty. An
 * `effort` of 1 takes about a millisecond where nothing grows. */
bool probe(struct locals *locals, struct rules rules, unsigned effort, char growing[SENTENCE_SIZE],
           struct error *error);

#endif
