#include "problems/describe.h"

#include <string.h>

json_t *describe_problems(void)
{
    json_t *all = json_array();

    for (const struct problem *const *each = problems; *each; each++)
        json_add(all, json_pack("{s:s, s:s}", "name", (*each)->name, "summary", (*each)->summary));
    return json_pack("{s:o}", "problems", all);
}

/* "breaks" has the properties alone. "faults" also has the options at which each is broken. */
static json_t *solution_json(const struct lab_solution *solution)
{
    json_t *breaks = json_array(), *faults = json_array();

    for (size_t i = 0; i < COUNT_OF(solution->breaks) && solution->breaks[i]; i++) {
        const char *entry = solution->breaks[i];
        const size_t length = strcspn(entry, " ");

        json_add(breaks, json_stringn(entry, length));
        json_add(faults, json_pack("{s:s%, s:s}", "property", entry, length, "options",
                                   entry + length + strspn(entry + length, " ")));
    }
    return json_pack("{s:s, s:s, s:s, s:o, s:o}", "name", solution->name, "summary",
                     solution->summary, "sizes", solution->sizes ? solution->sizes : "", "breaks",
                     breaks, "faults", faults);
}

static json_t *size_json(int size)
{
    return size == UNSET ? json_null() : json_integer(size);
}

json_t *describe_problem(const struct problem *problem)
{
    json_t *solutions = json_array(), *options = json_array(), *properties = json_array();
    size_t count;
    const struct registration *all = registrations(&count);

    for (size_t i = 0; i < count; i++)
        if (strcmp(all[i].problem, problem->name) == 0)
            json_add(solutions, solution_json(all[i].solution));
    for (const struct size_option *size = problem->options;
         size < problem->options + problem->option_count; size++)
        json_add(options,
                 json_pack("{s:s, s:s, s:i, s:i, s:o, s:o}", "name", size->name, "summary",
                           size->help, "min", size->least, "max", size->most, "default",
                           size_json(size->for_run), "check-default", size_json(size->for_check)));
    for (size_t i = 0; i < problem->property_count; i++)
        json_add(properties, json_pack("{s:s, s:s, s:b}", "name", problem->properties[i].name,
                                       "summary", problem->properties[i].summary, "required",
                                       problem->properties[i].required));
    return json_pack("{s:s, s:s, s:s, s:o, s:o, s:o}", "problem", problem->name, "summary",
                     problem->summary, "default", problem->default_solution, "solutions", solutions,
                     "options", options, "properties", properties);
}
