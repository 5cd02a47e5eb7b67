/* run-problem list: the problems, or one problem's solutions, options and properties. */
#include "base/text.h"
#include "cli/commands.h"
#include "cli/request.h"
#include "problems/solution.h"

#include <stdlib.h>
#include <string.h>

static void list_problems(bool json)
{
    json_t *all = json_array();

    for (const struct problem *const *each = problems; *each; each++) {
        json_add(all, json_pack("{s:s, s:s}", "name", (*each)->name, "summary", (*each)->summary));
        if (!json) {
            say("  ");
            say_padded(STYLE_BOLD, 19, (*each)->name);
            say("%s\n", (*each)->summary);
        }
    }
    if (json)
        json_print(json_pack("{s:O}", "problems", all));
    json_decref(all);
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

static json_t *problem_json(const struct problem *problem, const char *const names[])
{
    json_t *solutions = json_array(), *options = json_array(), *properties = json_array();

    for (; *names; names++)
        json_add(solutions, solution_json(problem_solution(problem, *names)->solution));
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

static void say_solution(const struct problem *problem, const struct lab_solution *solution,
                         int width)
{
    char notes[512] = "";

    say("  ");
    say_padded(STYLE_BOLD, width, solution->name);
    say("%s\n", solution->summary);
    if (strcmp(solution->name, problem->default_solution) == 0)
        append(notes, sizeof notes, "the default");
    if (solution->sizes)
        append(notes, sizeof notes, "%s%s", notes[0] ? "; " : "", solution->sizes);
    for (size_t i = 0; i < COUNT_OF(solution->breaks) && solution->breaks[i]; i++) {
        const char *entry = solution->breaks[i], *options = strchr(entry, ' ');

        append(notes, sizeof notes, "%s%.*s%s%s",
               i          ? ", "
               : notes[0] ? "; breaks "
                          : "breaks ",
               (int)strcspn(entry, " "), entry, options ? " with" : "", options ? options : "");
    }
    say_wrapped(STYLE_DIM, width + 4, notes);
}

static void say_problem(const struct problem *problem, const char *const names[])
{
    int width = 24;

    for (const char *const *name = names; *name; name++)
        width = text_width(*name) + 2 > width ? text_width(*name) + 2 : width;
    say_in(STYLE_BOLD, "%s", problem->name);
    say(": %s\n\nSolutions, in teaching order:\n", problem->summary);
    for (; *names; names++)
        say_solution(problem, problem_solution(problem, *names)->solution, width);

    say("\nOptions:\n");
    for (const struct size_option *size = problem->options;
         size < problem->options + problem->option_count; size++) {
        say("  --");
        say_padded(STYLE_PLAIN, width - 2, size->name);
        say("%s: %d to %d", size->help, size->least, size->most);
        if (size->for_run != UNSET)
            say(" (default %d)", size->for_run);
        say("\n");
    }
    say("\nProperties (* decides the exit status, unless --require is given):\n");
    for (size_t i = 0; i < problem->property_count; i++) {
        say("%s", problem->properties[i].required ? "* " : "  ");
        say_padded(STYLE_PLAIN, width, problem->properties[i].name);
        say("%s\n", problem->properties[i].summary);
    }
}

enum status command_list(int argc, char **argv)
{
    struct options options = {
        .command = "list",
        .operands = "[PROBLEM]",
        .about = "List the problems, or one problem's solutions, options and properties.",
        .most_operands = 1};
    bool json = false;

    options_add(&options, (struct option_row){"json", NULL, "one JSON object and nothing else",
                                              .flag = &json});
    if (options_parse(&options, argc, argv) == 0) {
        list_problems(json);
        return STATUS_OK;
    }

    const struct problem *problem =
        request_take_problem(&options, &(int){2}, (char *[]){"list", argv[0], NULL});
    const char **names = solution_names(problem);
    if (json)
        json_print(problem_json(problem, names));
    else
        say_problem(problem, names);
    free(names);
    return STATUS_OK;
}
