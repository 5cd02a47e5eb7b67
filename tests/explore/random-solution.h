/* Random solutions to every problem, made by mutating good ones, and run by a small interpreter. */
#ifndef TESTS_EXPLORE_RANDOM_SOLUTION_H
#define TESTS_EXPLORE_RANDOM_SOLUTION_H

#include "problems/problem.h"

/* Plans a workload that lasts until the next call. */
bool random_solution(uint64_t seed, struct workload *workload, struct error *error);

#endif
