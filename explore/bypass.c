/* The most entries by others while one task waits, with no fairness assumed.
 *
 * Keep only the states where that task has made itself known and is still trying. An entry inside
 * one of their components can repeat for ever. Otherwise the answer is a longest path. */
#include "base/heap.h"
#include "explore/symmetry.h"

#include <stdlib.h>

struct bypass {
    const struct graph *graph;
    int victim;
    const bool *within;
    uint16_t *ahead; /* for each state: the most entries that can still come first */
    int most;
    uint32_t worst; /* the nearest state with `most` ahead */
    uint32_t cycle; /* the nearest state of a component with an entry inside, or NO_ID */
};

static bool bypasses(const struct bypass *bypass, uint32_t edge)
{
    const uint32_t label = bypass->graph->label[edge];

    return (label & EDGE_ENTERS) && edge_task(label) != bypass->victim;
}

static void visit(void *context, const struct component *component)
{
    struct bypass *bypass = context;
    const struct graph *graph = bypass->graph;
    int ahead = 0;

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t target = graph->target[edge];
            const int through = bypass->ahead[target] + bypasses(bypass, edge);

            if (component->of[target] != component->of[state])
                ahead = through > ahead && through <= UINT16_MAX ? through : ahead;
            else if (bypasses(bypass, edge) && component->first < bypass->cycle)
                bypass->cycle = component->first;
        }
    }
    for (size_t i = 0; i < component->count; i++)
        bypass->ahead[component->members[i]] = (uint16_t)ahead;
    if (ahead > bypass->most || (ahead == bypass->most && component->first < bypass->worst)) {
        bypass->most = ahead;
        bypass->worst = component->first;
    }
}

static bool allows_any_bypass(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct bypass *bypass = context;

    (void)state;
    *gains = bypasses(bypass, edge);
    return bypass->within[bypass->graph->target[edge]];
}

static bool allows_no_loss(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct bypass *bypass = context;

    return allows_any_bypass(context, state, edge, gains) &&
           bypass->ahead[bypass->graph->target[edge]] + *gains == bypass->ahead[state];
}

static bool allows_own_entry(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct bypass *bypass = context;

    (void)state;
    *gains = (bypass->graph->label[edge] & EDGE_ENTERS) != 0;
    return !bypasses(bypass, edge);
}

static bool make_path(const struct bypass *bypass, struct path *path, struct error *error)
{
    const bool endless = bypass->cycle != NO_ID;
    uint32_t state = endless ? bypass->cycle : bypass->worst;
    bool found;

    path_free(path);

    bool ok = graph_path_to(bypass->graph, state, path, error);
    if (endless)
        path_begin_loop(path);
    for (int i = 0; ok && !endless && i < bypass->most; i++)
        ok = graph_seek(bypass->graph, &(struct path_query){allows_no_loss, bypass, 1, NO_ID, 0},
                        &state, path, &found, error);

    const struct path_query last = {endless ? allows_any_bypass : allows_own_entry, bypass, 1,
                                    endless ? state : NO_ID, 0};
    return ok && graph_seek(bypass->graph, &last, &state, path, &found, error);
}

bool find_worst_bypass(struct analysis *analysis, int task, int *most, struct path *path,
                       struct error *error)
{
    const struct graph *graph = analysis->graph;

    if (*most == UNBOUNDED)
        return true;

    struct bypass bypass = {
        graph, task, analysis->within, allocate(graph->count, sizeof(uint16_t), error), 0,
        NO_ID, NO_ID};
    analysis_select(analysis, task, TASK_KNOWN);

    bool ok = bypass.ahead && graph_components(graph, analysis->within, 0, visit, &bypass, error);
    if (ok && (bypass.cycle != NO_ID || bypass.most > *most)) {
        *most = bypass.cycle != NO_ID ? UNBOUNDED : bypass.most;
        ok = make_path(&bypass, path, error) &&
             (!path->loops || path_close_loop(analysis, bypass.cycle, path, error));
    }
    free(bypass.ahead);
    return ok;
}
