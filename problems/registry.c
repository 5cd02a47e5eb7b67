/* Every problem, and its solutions by name. */
#include "problems/problem.h"

#include <string.h>

#define EACH_PROBLEM(X)                                                                            \
    X(race_problem)                                                                                \
    X(mutex_problem)                                                                               \
    X(producer_consumer_problem)                                                                   \
    X(barber_problem)                                                                              \
    X(philosophers_problem)                                                                        \
    X(readers_writers_problem)                                                                     \
    X(recursive_mutex_problem)

#define DECLARE(name) extern const struct problem name;
#define ADDRESS(name) &(name),

EACH_PROBLEM(DECLARE)
const struct problem *const problems[] = {EACH_PROBLEM(ADDRESS) NULL};

const struct registration *problem_solution(const struct problem *problem, const char *name)
{
    size_t count;
    const struct registration *const all = registrations(&count);

    for (const struct registration *each = all; each < all + count; each++)
        if (strcmp(each->problem, problem->name) == 0 && each->solution->name &&
            strcmp(each->solution->name, name) == 0)
            return each;
    return NULL;
}
