/* Whether a starvation is the solution's own doing, or only that of weak queues. */
#ifndef PROBLEMS_QUEUES_H
#define PROBLEMS_QUEUES_H

#include "problems/check.h"

/* After ladder_check of the same request: if a worker starves where queues are weak, check again
 * with FIFO queues, and fill in `with_fifo`. That search is kept short. */
bool queues_compare(const struct request *request, const struct check_settings *settings,
                    struct report *report, struct error *error);

#endif
