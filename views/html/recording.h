/* What a page keeps of a run's events, in memory that does not grow with the run. */
#ifndef VIEWS_HTML_RECORDING_H
#define VIEWS_HTML_RECORDING_H

#include "base/json.h"
#include "problems/problem.h"

struct recording *recording_open(const struct problem *problem, const struct tally *tally);

/* It may be NULL. */
void recording_close(struct recording *recording);

/* Call this once the tally has seen the event. */
void recording_hear(struct recording *recording, const struct numbered_event *numbered,
                    property_set broken);

/* Once, when the run has ended after `duration`. */
json_t *recording_json(struct recording *recording, int64_t duration);

#endif
