/* Grading solutions to one of the lab's problems. */
#include "cli/grade/kind.h"
#include "cli/grade/sight.h"
#include "cli/request.h"
#include "loader/solution/load.h"
#include "problems/grade.h"

static struct assignment assignment;

static void offer(struct options *options, struct grading *grading)
{
    options->operands = "FILE.c...";
    request_begin(&assignment.request, assignment.request.problem, "grade", options);
    options_add(options, (struct option_row){.help = "Limits, for each file:"});
    options_add(options,
                (struct option_row){"timeout", "SECONDS", "to compile and check it (default 30)",
                                    .real = &grading->seconds, .least = 0, .most = 1000000});
    request_offer_limits(&assignment.settings, options);
}

static bool check(const struct mark *mark, struct report *report, json_t *more, struct error *error)
{
    return assignment_check(&assignment, mark->path, report, more, error);
}

static void show(struct sandbox *sandbox, const struct marks *marks, const struct mark *mark)
{
    const struct sight sight = sight_begin(sandbox, marks, mark, (const char *[]){NULL});

    if (mark)
        sight_add_source(&sight, mark->path);
}

static struct grade_style plan(struct grading *grading, struct grade_needs needs)
{
    struct error error = {0};

    if (grading->seconds <= 0)
        die(STATUS_INVALID, "--timeout=0 will not do: give a number of seconds above 0");
    if (!assignment_plan(&assignment, &grading->marks, &error))
        die_of(&error);
    assignment.settings.for_page = needs.pages;
    assignment.settings.max_memory = grading_search_memory(grading);
    grading->try_compiler = loader_try_compiler;
    grading->check = check;
    grading->show = show;
    return (struct grade_style){assignment.request.json, assignment.request.quiet};
}

const struct grade_kind *grade_solutions(const struct problem *problem)
{
    static const struct grade_kind kind = {offer, options_parse, plan};

    assignment.request.problem = problem;
    return &kind;
}
