/* Every outcome that is possible, beside those that a run gave. */
#ifndef PROBLEMS_RUN_OUTCOMES_H
#define PROBLEMS_RUN_OUTCOMES_H

#include "problems/request.h"

/* If the judge has `outcome`: try every schedule, and complete the sheet's OUTCOMES_CHART. A
 * failure goes into the sheet's error. */
void outcomes_complete(const struct request *request, struct sheet *sheet);

#endif
