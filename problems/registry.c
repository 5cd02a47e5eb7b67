/* Every problem, and every solution that has registered itself. */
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

/* A fixed table, because most solutions register before main, where no failure could be reported.
 */
static struct registration table[512];
static size_t table_count;

void lab_register(const char *problem, const char *file, const struct lab_solution *solution)
{
    if (table_count < COUNT_OF(table))
        table[table_count++] = (struct registration){problem, file, solution};
}

const struct registration *registrations(size_t *count)
{
    *count = table_count;
    return table;
}

void registrations_truncate(size_t count)
{
    table_count = count;
}

const struct registration *problem_solution(const struct problem *problem, const char *name)
{
    for (const struct registration *each = table; each < table + table_count; each++)
        if (strcmp(each->problem, problem->name) == 0 && each->solution->name &&
            strcmp(each->solution->name, name) == 0)
            return each;
    return NULL;
}
