/* From what a session has heard to its report. */
#ifndef PROBLEMS_RUN_SUMMARY_H
#define PROBLEMS_RUN_SUMMARY_H

#include "problems/run/session.h"

/* The properties that are broken so far. */
void summary_update(struct session *session);

/* Once `ending`, `moment` and the duration are set and every process is reaped: close the events
 * file, and complete the report. It dies of an error that leaves nothing to report. */
void summary_finish(struct session *session);

/* Turn a finished report into that of a failure. */
void summary_fail(struct session *session, const struct error *error);

#endif
