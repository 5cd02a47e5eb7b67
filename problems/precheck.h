/* Real processes cannot see most of the mistakes in a user's file, and may hang on them. So before
 * a run or a benchmark, a short search looks for those mistakes. */
#ifndef PROBLEMS_PRECHECK_H
#define PROBLEMS_PRECHECK_H

#include "problems/request.h"

/* Call it after request_plan. It does nothing for a built-in solution. */
bool precheck(const struct request *request, struct error *error);

#endif
