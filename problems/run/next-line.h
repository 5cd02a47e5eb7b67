/* Where the workers of a stepped run are in the source. */
#ifndef PROBLEMS_RUN_NEXT_LINE_H
#define PROBLEMS_RUN_NEXT_LINE_H

#include "model/walk.h"

/* What a worker's operation returned in one step; the worker is NOBODY if it did not return. */
struct step_result {
    int worker, value;
};

/* The line of the solution that each worker is on or comes to next, or NO_SITE if there is none.
 * `results` has one for each step of the walk. */
void find_next_lines(const struct walk *walk, const struct step_result results[],
                     site_id sites[MAX_SCHEDULED_WORKERS]);

#endif
