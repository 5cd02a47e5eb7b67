/* Real processes that follow the model in step. The model makes each step first, so a real call is
 * made only when it will not block. Its result, and the call that the thread comes to next, must
 * be the model's: so each run is also a test of the model. */
#ifndef PROGRAMS_REAL_RELAY_H
#define PROGRAMS_REAL_RELAY_H

#include "programs/real/keeper.h"
#include "programs/search/findings.h"

/* The machine must be in its first state. If it succeeds, end with relay_stop. */
bool relay_start(struct error *error);

/* machine_step, on the real processes too. False if they could not follow. */
bool relay_step(struct move move);

/* The same, where someone else calls machine_step between these two. */
void relay_listen(struct move move);
bool relay_has_followed(void);

/* Let the threads that wait for ever make their real calls, and see that those do not return. No
 * step can follow. */
bool relay_confirm(const uint8_t stuck[MAX_THREADS]);

/* It lists the processes in the report, unless that is NULL. */
void relay_stop(struct report *report);

#endif
