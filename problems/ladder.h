/* One size hides slips that another shows. So where no size is given, a check climbs the problem's
 * ladder of sizes, and each property gets the worst of its answers. */
#ifndef PROBLEMS_LADDER_H
#define PROBLEMS_LADDER_H

#include "problems/check.h"

/* check_size at the sizes that were given, or else at every rung. It leaves the request planned for
 * the given or the default sizes. Whatever it returns, end with report_free. */
bool ladder_check(struct request *request, const struct check_settings *settings,
                  struct report *report, struct error *error);

/* For a planned request: the rungs as a report's coverage names them, or NULL if it has none. */
json_t *ladder_coverage(const struct request *request);

#endif
