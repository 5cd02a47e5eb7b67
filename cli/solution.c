#include "cli/solution.h"

#include "cli/names.h"
#include "cli/status.h"

#include <stdlib.h>
#include <string.h>

const char **solution_names(const struct problem *problem)
{
    size_t total, count = 0;
    const struct registration *all = registrations(&total);
    const char **names = must_allocate(total + 1, sizeof *names);

    for (size_t i = 0; i < total; i++)
        if (strcmp(all[i].problem, problem->name) == 0)
            names[count++] = all[i].solution->name;
    return names;
}

const struct lab_solution *solution_choose(const struct problem *problem, const char **argument,
                                           struct error *error)
{
    const char **names = solution_names(problem);
    char what[64] = "";

    (void)error;
    append(what, sizeof what, "%s solution", problem->name);
    *argument = names[names_choose(*argument, names, what)];
    free(names);
    return problem_solution(problem, *argument)->solution;
}
