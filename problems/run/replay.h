/* A stepped run: one interleaving, forced on real processes. There is one at a time. */
#ifndef PROBLEMS_RUN_REPLAY_H
#define PROBLEMS_RUN_REPLAY_H

#include "problems/run/session.h"

/* Each returns false, with the session's error, if the run cannot go on. */

/* Follow the session's schedule to its end, and judge that. */
bool replay_follow(struct session *session);

/* End any processes that there are, and fork new ones, which have yet to take a step. */
bool replay_restart(struct session *session);

/* Whether the processes are all still there. */
bool replay_is_sound(struct session *session);

/* Stop and reap the processes, as summary_finish needs. */
void replay_stop(struct session *session);

#endif
