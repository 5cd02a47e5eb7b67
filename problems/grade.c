#include "problems/grade.h"

#include "loader/solution/load.h"
#include "problems/ladder.h"
#include "problems/solution.h"

#include <string.h>

static void set_criteria(const struct request *usual, struct marks *marks)
{
    marks->criterion_count = usual->problem->property_count;
    for (size_t i = 0; i < marks->criterion_count; i++) {
        const struct property *property = &usual->problem->properties[i];
        const bool applies = !(usual->workload.inapplicable & PROPERTY_BIT(i));

        marks->criteria[i] =
            (struct criterion){.name = property->name,
                               .summary = property->summary,
                               .applies = applies,
                               .required = applies && (usual->required & PROPERTY_BIT(i)),
                               .possible = property->kind == PROPERTY_POSSIBLE};
    }
}

bool assignment_plan(struct assignment *assignment, struct marks *marks, struct error *error)
{
    struct request *const usual = &assignment->usual;
    const struct problem *problem = assignment->request.problem;

    if (!starter_text(problem->name, &(struct error){0}))
        return error_invalid(error, "%s has no protocol to write, so there is nothing to grade",
                             problem->name);

    /* The default solution supports every size, so a refusal is the teacher's mistake. */
    *usual = assignment->request;
    if (!request_plan(usual, true, error))
        return false;

    const property_set idle = usual->required & usual->workload.inapplicable;
    if (idle && usual->require)
        return error_invalid(
            error, "%s cannot be judged at these sizes: change them, or take it out of --require",
            problem->properties[__builtin_ctz(idle)].name);

    marks->request =
        json_pack("{s:s, s:o, s:o*}", "problem", problem->name, "options",
                  request_options(usual, &usual->workload), "coverage", ladder_coverage(usual));
    set_criteria(usual, marks);
    for (struct mark *mark = marks->files; mark < marks->files + marks->count; mark++)
        if (!solution_is_file(problem, mark->file))
            mark->path = must_format("./%s", mark->file);
    return true;
}

/* A default yields to what a solution says it supports, so a file could choose an easier test. */
static json_t *own_sizes_json(const struct request *request, const struct request *usual)
{
    const char *const declared = request->workload.solution->sizes;
    json_t *sizes = json_object();

    for (size_t i = 0; declared && i < request->problem->option_count; i++) {
        const char *name = request->problem->options[i].name;
        const int size = request->workload.sizes[i];

        if (size != usual->workload.sizes[i] && size != UNSET && strstr(declared, name))
            json_put(sizes, name, json_integer(size));
    }
    return sizes;
}

static bool refuse_single_worker(const struct request *request, const struct request *usual,
                                 struct error *error)
{
    const char *const declared = request->workload.solution->sizes;

    return !declared || workload_clients(&request->workload) > 1 ||
           workload_clients(&usual->workload) <= 1 ||
           error_invalid(error,
                         "its .sizes, \"%s\", leaves no two processes to compete, so a check "
                         "would show nothing: widen that, or take it out",
                         declared);
}

bool assignment_check(const struct assignment *assignment, const char *path, struct report *report,
                      json_t *more, struct error *error)
{
    struct request request = assignment->request;

    request.solution_argument = path;
    if (!ladder_check(&request, &assignment->settings, report, error) ||
        !refuse_single_worker(&request, &assignment->usual, error))
        return false;
    if (loader_warnings(request.workload.solution))
        json_put(more, "warnings", json_text(loader_warnings(request.workload.solution)));
    json_put(more, "own-sizes", own_sizes_json(&request, &assignment->usual));
    return true;
}
