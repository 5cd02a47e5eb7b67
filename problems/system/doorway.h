/* Whether a doorway may wait. "First through the doorway, first in" promises nothing to a worker
 * that can be kept in its doorway for ever. */
#ifndef PROBLEMS_SYSTEM_DOORWAY_H
#define PROBLEMS_SYSTEM_DOORWAY_H

#include "problems/system/locals.h"

/* Sets *waits if a worker that is not yet through can block, or can come back to an operation that
 * it has already made on the same object. Its values are left out, since they may be growing. */
bool doorway_may_wait(const struct locals *locals, bool *waits, struct error *error);

#endif
