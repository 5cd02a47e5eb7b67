/* The measures of a check that take a search of their own, and so are left out of grading. */
#ifndef PROBLEMS_MEASURES_H
#define PROBLEMS_MEASURES_H

#include "problems/check.h"

/* After ladder_check of the same request: add them, for the sizes in the report's heading. */
bool measures_add(const struct request *request, const struct check_settings *settings,
                  struct report *report, struct error *error);

#endif
