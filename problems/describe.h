/* The problems, and one problem's solutions, options and properties, as `list --json` gives them.
 */
#ifndef PROBLEMS_DESCRIBE_H
#define PROBLEMS_DESCRIBE_H

#include "base/json.h"
#include "problems/problem.h"

json_t *describe_problems(void);
json_t *describe_problem(const struct problem *problem);

#endif
