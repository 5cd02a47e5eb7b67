/* A stepped run whose moves are chosen by hand. There is one at a time. */
#ifndef PROBLEMS_RUN_STEPPING_H
#define PROBLEMS_RUN_STEPPING_H

#include "problems/run/session.h"

/* Begin at the end of the session's schedule. Returns NULL, with the session's error, if the run
 * cannot go on. Whatever it returns, end with stepping_stop. */
struct step_control *stepping_start(struct session *session);

/* Stop and reap the processes, as summary_finish needs. */
void stepping_stop(struct session *session);

#endif
