/* Each worker's phases through a run, in memory that does not grow with it: every change up to a
 * limit, and beyond that the share of each phase in slices of time, which widen as the run goes on.
 */
#ifndef VIEWS_HTML_LANES_H
#define VIEWS_HTML_LANES_H

#include "base/json.h"
#include "model/workload.h"

struct lanes *lanes_open(int workers);
void lanes_close(struct lanes *lanes);

/* The phase to draw for a worker. Where no event tells of leaving, it is inside for only an
 * instant, as a producer is when it fills a slot. */
enum phase lanes_phase(const struct workload *workload, enum phase phase);

/* A worker has had an event, and is now in this phase. `ns` never goes back. */
void lanes_note(struct lanes *lanes, int worker, enum phase phase, int64_t ns);

/* Once, when the run has ended at `ns`. */
json_t *lanes_json(struct lanes *lanes, int64_t ns);

#endif
