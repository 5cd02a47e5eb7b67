/* The local states in which a worker could be starved: it is trying, and it either may block there
 * or can come round to there again. From any other it moves on for good, in a weakly fair run. So
 * the search for starvation can leave out the global states in which its victim is elsewhere. */
#ifndef PROBLEMS_SYSTEM_WAITING_H
#define PROBLEMS_SYSTEM_WAITING_H

#include "problems/system/locals.h"

/* An array, to be freed, that says so for each representative; or NULL if memory ran out. It covers
 * the transitions that are known, so call it after the search. */
bool *waiting_find(const struct locals *locals, struct error *error);

#endif
