#include "problems/page-graph.h"

#include "base/interrupt.h"
#include "problems/state-graph.h"

#include <string.h>

/* The options of the story that a page opens with. */
static const json_t *options_shown(const struct report *report)
{
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < report->property_count; i++)
            if (report->properties[i].story && (report->properties[i].required || pass == 1))
                return report->properties[i].story->options;
    return report->heading.options;
}

/* Try the sizes as they are and then, where the workers go on for ever, with a last round. */
static bool build_in_rounds(struct request request, struct state_graph *graph, struct error *error)
{
    const struct problem *problem = request.problem;
    size_t option = 0;

    if (state_graph_build(&request, graph, error))
        return true;
    while (option < problem->option_count && strcmp(problem->options[option].name, "rounds") != 0)
        option++;
    if (option == problem->option_count)
        return false;

    const int asked = request.sizes[option];
    for (int rounds = 2; rounds > 0 && error->kind == ERROR_NONE; rounds--) {
        request.sizes[option] = rounds;
        if ((asked <= 0 || rounds < asked) && state_graph_build(&request, graph, error))
            return true;
    }
    return false;
}

void page_graph_add(struct report *report, const struct request *request)
{
    const struct problem *problem = request->problem;
    const json_t *options = options_shown(report);
    struct state_graph *graph = &report->search.graph;
    const size_t low_rungs = !report->search.rungs ? 0 : problem->rung_count > 1 ? 2 : 1;
    const struct request shown = request_with(request, options);
    struct error error = {0};

    if (build_in_rounds(shown, graph, &error))
        return;
    for (size_t rung = low_rungs; error.kind == ERROR_NONE && rung-- > 0;) {
        struct request smaller = *request;
        int sizes[MAX_SIZES];

        memcpy(sizes, problem->rungs[rung], sizeof sizes);
        problem_clamp(problem, request->workload.solution, sizes);
        memcpy(smaller.sizes, sizes, problem->rung_width * sizeof *sizes);
        if (memcmp(sizes, shown.sizes, problem->rung_width * sizeof *sizes) != 0 &&
            build_in_rounds(smaller, graph, &error))
            return;
    }
    if (error.kind == ERROR_FAILED)
        die_of(&error);
    graph->missing =
        interrupt_signal() ? "the check was interrupted"
        : error.kind != ERROR_NONE
            ? arena_text(&report->arena, error.message)
            : arena_format(&report->arena,
                           "a page carries at most %d states, each within %d steps of the start, "
                           "and this case has more. Check it with smaller sizes",
                           MOST_GRAPH_STATES, MOST_GRAPH_DEPTH);
}
