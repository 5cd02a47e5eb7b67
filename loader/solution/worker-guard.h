/* The guard of a real process that runs a user's file. It is for the mistakes that the short search
 * before the run did not reach, such as one that needs larger sizes. */
#ifndef LOADER_SOLUTION_WORKER_GUARD_H
#define LOADER_SOLUTION_WORKER_GUARD_H

#include "model/instance.h"

/* Have this forked worker explain its own crash or endless loop. */
void guard_worker(const struct instance *instance);

#endif
