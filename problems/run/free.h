/* A free run: the kernel is the scheduler. There is one at a time. */
#ifndef PROBLEMS_RUN_FREE_H
#define PROBLEMS_RUN_FREE_H

#include "problems/run/session.h"

/* It dies if the run cannot start. The control is for a view that shows the run as it goes. */
struct live_control *free_run_start(struct session *session);

/* Let it run to its end, or until it is interrupted. */
void free_run_wait(struct session *session);

/* Stop and reap the processes, as summary_finish needs. */
void free_run_stop(struct session *session);

#endif
