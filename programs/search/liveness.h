/* What a program's graph says of how its runs end: deadlocks, livelocks and outputs. */
#ifndef PROGRAMS_SEARCH_LIVENESS_H
#define PROGRAMS_SEARCH_LIVENESS_H

#include "programs/search/system.h"

/* The graph may be unfinished, but must have no conflicts. This may learn more, and then it finds
 * nothing. */
void liveness_judge(struct program_search *it);

#endif
