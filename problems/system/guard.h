/* The explorer assumes that a worker's next step depends only on its stack, its private struct and
 * the result of its operation. The guard catches a solution in the act of breaking that assumption,
 * or of crashing, or of looping without an operation, so that `check` never says "holds" wrongly.
 */
#ifndef PROBLEMS_SYSTEM_GUARD_H
#define PROBLEMS_SYSTEM_GUARD_H

#include "model/instance.h"
#include "model/trap.h"

/* `map` has the unreadable guard pages below the stack and above the private struct.
 * `trapped` is called from a signal handler, and must not return. */
bool guard_open(const struct instance *instance, struct memory_map map,
                void (*trapped)(const struct trap *), struct error *error);

/* After init: no more access to the region, and no more writes to the solution's own globals. */
bool guard_seal(struct error *error);
void guard_close(void);

/* Around each stretch of the solution's code. */
void guard_enter(void);
void guard_leave(void);

/* The cause and the cure. `after` is the worker's last operation. */
void guard_explain(const struct trap *trap, site_id after, struct error *error);

#endif
