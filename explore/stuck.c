/* Tasks that are stuck, and states that nothing comes of.
 *
 * A spin loop is a cycle, so these questions are about components and not about single states. A
 * task can finish from a component if it does so on one of the component's edges, or can finish
 * from a component that those lead to. */
#include "base/heap.h"
#include "explore/analysis.h"

#include <limits.h>
#include <string.h>

static size_t set_size(const struct analysis *analysis)
{
    return (analysis->tasks + CHAR_BIT - 1) / CHAR_BIT;
}

static uint8_t *finishers(const struct analysis *analysis, uint32_t state)
{
    return &analysis->can_finish[state * set_size(analysis)];
}

bool task_is_stuck(const struct analysis *analysis, uint32_t state, int task)
{
    return (analysis_status(analysis, state)[task] & TASK_BUSY) &&
           !(finishers(analysis, state)[task / CHAR_BIT] >> task % CHAR_BIT & 1);
}

static bool anyone_is_stuck(const struct analysis *analysis, uint32_t state)
{
    for (size_t task = 0; task < analysis->tasks; task++)
        if (task_is_stuck(analysis, state, (int)task))
            return true;
    return false;
}

static void visit_for_deadlock(void *context, const struct component *component)
{
    struct analysis *analysis = context;
    const struct graph *graph = analysis->graph;
    const size_t size = set_size(analysis);
    uint8_t *const set = finishers(analysis, component->first);
    bool exits = false, must_go_on = false;

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t target = graph->target[edge], label = graph->label[edge];

            if (label & EDGE_FINISHES)
                set[edge_task(label) / CHAR_BIT] |= (uint8_t)(1 << edge_task(label) % CHAR_BIT);
            if ((label & EDGE_SPURIOUS) || component->of[target] == component->of[state])
                continue;
            exits = true;
            must_go_on |= !(label & EDGE_IDLE);
            for (size_t byte = 0; byte < size; byte++)
                set[byte] |= finishers(analysis, target)[byte];
        }
    }

    /* A task that never finishes is busy in all of a component, or in none of it. */
    const uint8_t flags =
        (uint8_t)((exits ? 0 : STATE_AT_END) |
                  (!must_go_on && anyone_is_stuck(analysis, component->first) ? STATE_DEADLOCKED
                                                                              : 0));
    for (size_t i = 0; i < component->count; i++) {
        analysis->flags[component->members[i]] = flags;
        for (size_t byte = 0; byte < size; byte++)
            finishers(analysis, component->members[i])[byte] = set[byte];
    }
}

#define NOT_AT_REST (EDGE_SPURIOUS | EDGE_IDLE | EDGE_WORK)

static void visit_for_rest(void *context, const struct component *component)
{
    struct analysis *analysis = context;
    const struct graph *graph = analysis->graph;

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++)
            if (!(graph->label[edge] & NOT_AT_REST) &&
                component->of[graph->target[edge]] != component->of[state])
                return;
    }
    for (size_t i = 0; i < component->count; i++)
        analysis->flags[component->members[i]] |= STATE_AT_REST;
}

bool find_stuck(struct analysis *analysis, bool wants_rest, struct error *error)
{
    const struct graph *graph = analysis->graph;

    analysis->flags = allocate(graph->count, sizeof *analysis->flags, error);
    analysis->can_finish = allocate(graph->count, set_size(analysis), error);
    if (!analysis->flags || !analysis->can_finish)
        return false;
    /* Where the search has not been, anything may happen. */
    memset(finishers(analysis, graph->expanded), UCHAR_MAX,
           (graph->count - graph->expanded) * set_size(analysis));
    return graph_components(graph, NULL, EDGE_SPURIOUS, visit_for_deadlock, analysis, error) &&
           (!wants_rest ||
            graph_components(graph, NULL, NOT_AT_REST, visit_for_rest, analysis, error));
}
