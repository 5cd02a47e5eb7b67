/* A walk, state by state: the picture, the shared objects, and where each worker is in the source.
 * Counterexamples and replays are shown alike. */
#ifndef VIEWS_HTML_STORYBOARD_H
#define VIEWS_HTML_STORYBOARD_H

#include "base/json.h"
#include "model/walk.h"
#include "problems/problem.h"

/* Follow a walk that is open and has yet to take a step. `tally` must be hearing its events. */
struct storyboard *storyboard_open(const struct problem *problem, const struct tally *tally,
                                   struct walk *walk);

/* It may be NULL. The walk must take no further step. */
void storyboard_close(struct storyboard *board);

/* Once, when the walk has been concluded and before it is closed. */
json_t *storyboard_json(struct storyboard *board);

/* A list of files like a storyboard's, with only the solution's own. */
json_t *storyboard_solution(const struct workload *workload);

#endif
