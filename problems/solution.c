#include "problems/solution.h"

#include "base/names.h"
#include "base/status.h"
#include "loader/solution/load.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

bool solution_is_file(const struct problem *problem, const char *argument)
{
    const char **names = solution_names(problem);
    bool built_in = false;

    for (const char **name = names; *name; name++)
        built_in |= names_match(argument, *name);
    free(names);
    return !built_in && (strpbrk(argument, "./") || access(argument, F_OK) == 0);
}

static const struct lab_solution *load_and_warn(const struct problem *problem, const char *path,
                                                struct error *error)
{
    static const struct lab_solution *warned_of; /* a command may ask for one file many times */
    const struct lab_solution *solution = loader_load(problem->name, path, error);

    if (loader_warnings(solution) && solution != warned_of) {
        complain("%s may use a variable before it sets it. The lab starts such a variable at 0, "
                 "but C does not, so give it a value:\n%s",
                 path, loader_warnings(solution));
        warned_of = solution;
    }
    return solution;
}

const struct lab_solution *solution_choose(const struct problem *problem, const char **argument,
                                           struct error *error)
{
    if (solution_is_file(problem, *argument))
        return load_and_warn(problem, *argument, error);

    const char **names = solution_names(problem);
    char what[64] = "";

    append(what, sizeof what, "%s solution", problem->name);
    *argument = names[names_choose(*argument, names, what)];
    free(names);
    return problem_solution(problem, *argument)->solution;
}
