/* check --all: every built-in solution of a problem, side by side. */
#include "base/interrupt.h"
#include "base/text.h"
#include "cli/check/check.h"
#include "problems/solution.h"

#include <stdlib.h>

static void say_heading(const struct check *check, json_t *measures)
{
    const struct problem *problem = check->request.problem;
    const char *name;
    json_t *value;

    say("| solution |");
    for (size_t i = 0; i < problem->property_count; i++)
        say(" %s |", problem->properties[i].name);
    json_object_foreach(measures, name, value)
        say(" %s |", name);
    say("\n|");
    for (size_t i = 0; i < 1 + problem->property_count + json_object_size(measures); i++)
        say("---|");
    say("\n");
}

static void say_row(const struct check *check, bool first)
{
    static const char *const cells[] = {"unknown", "holds", "within bound", "**violated**"};
    json_t *measures = check_measures(check), *value;
    const char *name;

    if (first)
        say_heading(check, measures);
    say("| %s |", check->request.solution_argument);
    for (size_t i = 0; i < check->request.problem->property_count; i++)
        say(" %s |",
            check->found.in_play & PROPERTY_BIT(i) ? cells[check->found.verdicts[i]] : "-");
    json_object_foreach(measures, name, value) {
        if (json_is_string(value))
            say(" %s |", json_string_value(value));
        else
            say(" %lld |", json_integer_value(value));
    }
    say("\n");
    json_decref(measures);
}

enum status check_all(const struct check *pattern)
{
    static struct check check;
    const char **names = solution_names(pattern->request.problem);
    json_t *results = json_array();
    struct error refusal = {0};
    size_t rows = 0;

    if (pattern->request.require)
        die(STATUS_INVALID,
            "--all shows every property, and none decides its exit status: leave out --require");
    for (const char **name = names; *name && !interrupt_signal(); name++) {
        struct error error = {0};

        check = *pattern;
        check.request.solution_argument = *name;
        if (!request_plan(&check.request, true, &refusal))
            continue; /* it does not support these sizes */
        if (!check_perform(&check, &error))
            die_of(&error);
        if (check.request.json)
            json_add(results, check_json(&check));
        else
            say_row(&check, rows == 0);
        rows++;
        (void)fflush(stdout); /* status_finish reports a failure */
        check_free(&check);
    }
    free(names);
    if (rows == 0 && !interrupt_signal())
        die_of(&refusal);
    if (pattern->request.json)
        json_print(json_pack("{s:O}", "results", results));
    json_decref(results);
    return STATUS_OK;
}
