/* From the value of --solution to a solution. */
#ifndef PROBLEMS_SOLUTION_H
#define PROBLEMS_SOLUTION_H

#include "problems/problem.h"

/* A built-in name comes first. Anything else is a file if it looks like a path, or exists. */
bool solution_is_file(const struct problem *problem, const char *argument);

/* A built-in name in *argument is replaced by its proper spelling. An unknown one is fatal. A file
 * is loaded as loader/solution/load.h says. */
const struct lab_solution *solution_choose(const struct problem *problem, const char **argument,
                                           struct error *error);

/* The names of a problem's solutions, in teaching order, ending with NULL. Free the array. */
const char **solution_names(const struct problem *problem);

#endif
