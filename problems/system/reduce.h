/* A check that is too large for the plain search, as a few reduced searches.
 *
 * The reductions are read from the tables of local states, which cover only the known values. If
 * some schedule meets another value, then its reduced form does too, and the search is abandoned.
 */
#ifndef PROBLEMS_SYSTEM_REDUCE_H
#define PROBLEMS_SYSTEM_REDUCE_H

#include "problems/system/findings.h"

/* How far the searches of one workload got. */
struct coverage {
    enum limit limit;
    property_set settled;   /* searched to the end, even if a later search met the limit */
    uint64_t states, steps; /* of the largest search */
    unsigned reductions;
    bool doorway_waits;
    char growing[SENTENCE_SIZE], runaway[SENTENCE_SIZE];
};

/* The tables must be closed. It adds the findings and fills in `coverage`, unless no reduction
 * applies: then `reductions` is 0 there. Like a plain search it may fail without an error, to be
 * called again after a new merge; it may then have added to the settings' `unreduced`. */
bool search_reduced(struct findings *findings, struct locals *locals,
                    struct explore_settings *settings, struct growth *growth,
                    struct coverage *coverage, struct error *error);

#endif
