#include "problems/request.h"

#include "base/names.h"
#include "base/shell.h"
#include "base/status.h"
#include "problems/solution.h"

#include <stdlib.h>
#include <string.h>

static property_set read_required(const struct request *request)
{
    const struct problem *problem = request->problem;
    const char *names[MAX_PROPERTIES + 1] = {0};
    property_set set = 0;

    for (size_t i = 0; i < problem->property_count; i++) {
        names[i] = problem->properties[i].name;
        if (problem->properties[i].required && !request->require)
            set |= PROPERTY_BIT(i);
    }
    for (const char *next = request->require; next;
         next = strchr(next, ',') ? strchr(next, ',') + 1 : NULL) {
        char name[80] = "";

        next += strspn(next, " ");
        append(name, sizeof name, "%.*s", (int)strcspn(next, ","), next);
        set |= PROPERTY_BIT(names_choose(name, names, "property"));
    }
    return set;
}

bool request_plan(struct request *request, bool scheduled, struct error *error)
{
    status_use_json(request->json);
    request->rules.tso = request->memory == 1;
    request->rules.queues = (enum queues)request->queues;
    request->required = read_required(request);

    const struct lab_solution *solution =
        solution_choose(request->problem, &request->solution_argument, error);
    if (!solution || !problem_plan(request->problem, solution, request->sizes, scheduled,
                                   &request->workload, error))
        return false;
    if (scheduled && workload_workers(&request->workload) > MAX_SCHEDULED_WORKERS)
        return error_invalid(error,
                             "these sizes make %d processes, and a schedule can have at most %d: "
                             "make them smaller; 2 to 4 show most faults",
                             workload_workers(&request->workload), MAX_SCHEDULED_WORKERS);
    return true;
}

json_t *request_options(const struct request *request, const struct workload *workload)
{
    json_t *options = json_object();

    for (size_t i = 0; i < request->problem->option_count; i++)
        if (workload->sizes[i] != UNSET)
            json_put(options, request->problem->options[i].name, json_integer(workload->sizes[i]));
    if (request->rules.tso)
        json_put(options, "memory", json_string("tso"));
    if (request->rules.buffer != DEFAULT_STORE_BUFFER)
        json_put(options, "store-buffer", json_integer(request->rules.buffer));
    if (request->rules.queues != QUEUES_WEAK)
        json_put(options, "queues", json_string(queues_names[request->rules.queues]));
    if (request->rules.spurious)
        json_put(options, "spurious", json_true());
    return options;
}

struct request request_with(const struct request *request, const json_t *options)
{
    struct request other = *request;

    for (size_t i = 0; i < request->problem->option_count; i++) {
        const json_t *size = json_object_get(options, request->problem->options[i].name);

        other.sizes[i] = size ? (int)json_integer_value(size) : UNSET;
    }
    other.rules.spurious = json_is_true(json_object_get(options, "spurious"));
    return other;
}

json_t *request_arguments(const struct request *request, const struct workload *workload)
{
    json_t *arguments = json_pack("[s]", request->problem->name);
    json_t *options = request_options(request, workload);
    char *solution = must_format("--solution=%s", request->solution_argument);

    /* Not mended: a file's name must reach the shell as it is. json_texts mends it for JSON. */
    json_add(arguments, json_string_nocheck(solution));
    shell_add_options(arguments, options);
    json_decref(options);
    free(solution);
    return arguments;
}

json_t *request_replay(const struct request *request, const struct workload *workload,
                       const char *require, const struct schedule *schedule)
{
    json_t *arguments = request_arguments(request, workload);
    struct error error = {0};
    char *text = schedule_format(schedule, &error);

    if (!text)
        die_of(&error);
    if (require)
        json_add(arguments, json_sprintf("--require=%s", require));
    json_add(arguments, json_sprintf("--schedule=%s", text));
    free(text);
    return arguments;
}
