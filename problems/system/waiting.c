#include "problems/system/waiting.h"

#include "base/heap.h"
#include "explore/graph.h"

#include <stdlib.h>

struct finder {
    const struct locals *locals;
    struct graph graph; /* of local states */
    bool *waiting;      /* at first, all that are trying */
};

static void add_edges(const struct locals *locals, struct graph *graph)
{
    uint32_t edge = 0;

    for (uint32_t id = 0; id < graph->count; id++) {
        const struct local *local = &locals->items[id];

        for (size_t i = 0; i < local_slot_count(local); i++)
            if (local->transitions[i].known && local->transitions[i].next != NO_ID)
                graph->target[edge++] = locals->items[local->transitions[i].next].representative;
        graph->first_edge[id + 1] = edge;
    }
}

static void visit(void *context, const struct component *component)
{
    const struct finder *finder = context;
    const struct graph *graph = &finder->graph;
    const uint32_t id = component->first;
    bool waits = component->count > 1 || op_info(finder->locals->items[id].op.kind)->may_block;

    for (uint32_t edge = graph->first_edge[id]; edge < graph->first_edge[id + 1]; edge++)
        waits |= graph->target[edge] == id;
    finder->waiting[id] = waits;
}

bool *waiting_find(const struct locals *locals, struct error *error)
{
    const uint32_t count = locals->keys.count;
    size_t edges = 0;

    for (uint32_t id = 0; id < count; id++)
        edges += locals->items[id].transition_count;

    struct finder finder = {
        .locals = locals,
        .graph = {.expanded = count,
                  .count = count,
                  .first_edge = allocate((size_t)count + 1, sizeof(uint32_t), error),
                  .target = allocate(edges, sizeof(uint32_t), error),
                  .label = allocate(edges, sizeof(uint32_t), error)},
        .waiting = allocate(count, sizeof(bool), error)};

    if (error->kind == ERROR_NONE) {
        for (uint32_t id = 0; id < count; id++)
            finder.waiting[id] = locals->items[id].status == TASK_TRYING;
        add_edges(locals, &finder.graph);
        (void)graph_components(&finder.graph, finder.waiting, 0, visit, &finder, error);
    }
    free(finder.graph.first_edge);
    free(finder.graph.target);
    free(finder.graph.label);
    if (error->kind == ERROR_NONE)
        return finder.waiting;
    free(finder.waiting);
    return NULL;
}
