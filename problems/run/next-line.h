/* Where the workers of a stepped run are in the source. */
#ifndef PROBLEMS_RUN_NEXT_LINE_H
#define PROBLEMS_RUN_NEXT_LINE_H

#include "model/walk.h"

/* The line of the solution that each worker is on or comes to next, or NO_SITE if there is none. */
void find_next_lines(const struct walk *walk, site_id sites[MAX_SCHEDULED_WORKERS]);

#endif
