#include "explore/graph.h"

#include "base/heap.h"

#include <stdlib.h>

bool path_add(struct path *path, uint32_t state, uint32_t edge, struct error *error)
{
    if (!reserve(&path->hops, &path->capacity, path->count + 1, sizeof *path->hops, error))
        return false;
    path->hops[path->count++] = (struct hop){state, edge};
    return true;
}

void path_free(struct path *path)
{
    free(path->hops);
    *path = (struct path){0};
}

void path_begin_loop(struct path *path)
{
    path->loops = true;
    path->loop_start = path->count;
}

static void reverse_from(struct path *path, size_t start)
{
    for (size_t end = path->count; start + 1 < end; start++, end--) {
        const struct hop hop = path->hops[start];

        path->hops[start] = path->hops[end - 1];
        path->hops[end - 1] = hop;
    }
}

bool graph_path_to(const struct graph *graph, uint32_t state, struct path *path,
                   struct error *error)
{
    const size_t start = path->count;

    for (; state != 0; state = graph->parent[state]) {
        uint32_t edge = graph->first_edge[graph->parent[state]];

        while (graph->target[edge] != state)
            edge++;
        if (!path_add(path, graph->parent[state], edge, error))
            return false;
    }
    reverse_from(path, start);
    return true;
}

/* A state's mark is 0 until it is reached. Then it is the lowest place on the stack, counting from
 * 1, that it is known to lead to. At last it is DONE and the first member of its component. */
#define DONE (UINT32_C(1) << 31)

struct tarjan {
    const struct graph *graph;
    unsigned skipped;
    uint32_t *mark;
    uint32_t *stack;
    uint32_t height;

    /* The depth-first search's own stack, since it is far too deep for recursion. */
    struct frame {
        uint32_t place, edge, end;
    } * frames;
};

/* Nearly all the time goes on cache misses, so ask early for what the next states will need. */
static struct frame reach(struct tarjan *tarjan, uint32_t state)
{
    const struct graph *graph = tarjan->graph;
    const struct frame frame = {tarjan->height, graph->first_edge[state],
                                graph->first_edge[state + 1]};

    for (uint32_t edge = frame.edge; edge < frame.end; edge++) {
        __builtin_prefetch(&tarjan->mark[graph->target[edge]]);
        __builtin_prefetch(&graph->first_edge[graph->target[edge]]);
    }
    tarjan->stack[tarjan->height++] = state;
    tarjan->mark[state] = tarjan->height;
    return frame;
}

static struct component pop_component(struct tarjan *tarjan, uint32_t place)
{
    struct component component = {&tarjan->stack[place], tarjan->height - place, NO_ID,
                                  tarjan->mark};

    for (size_t i = 0; i < component.count; i++)
        if (component.members[i] < component.first)
            component.first = component.members[i];
    for (size_t i = 0; i < component.count; i++)
        tarjan->mark[component.members[i]] = DONE | component.first;
    tarjan->height = place;
    return component;
}

static void descend(struct tarjan *tarjan, uint32_t root,
                    void (*visit)(void *, const struct component *), void *context)
{
    const uint32_t *const target = tarjan->graph->target, *const label = tarjan->graph->label;
    const unsigned skipped = tarjan->skipped;
    uint32_t *const mark = tarjan->mark;
    struct frame frame = reach(tarjan, root);

    for (size_t depth = 0;;) {
        const uint32_t state = tarjan->stack[frame.place];
        uint32_t lowest = mark[state];

        /* An edge to a new state is looked at twice: on the way down, and on the way back. */
        for (; frame.edge < frame.end; frame.edge++) {
            const uint32_t seen = label[frame.edge] & skipped ? NO_ID : mark[target[frame.edge]];

            if (seen == 0)
                break;
            lowest = seen < lowest ? seen : lowest;
        }
        mark[state] = lowest;
        if (frame.edge < frame.end) {
            tarjan->frames[depth++] = frame;
            frame = reach(tarjan, target[frame.edge]);
            continue;
        }
        if (lowest == frame.place + 1) {
            const struct component component = pop_component(tarjan, frame.place);

            visit(context, &component);
        }
        if (depth == 0)
            return;
        frame = tarjan->frames[--depth];
    }
}

bool graph_components(const struct graph *graph, const bool within[], unsigned skipped,
                      void (*visit)(void *context, const struct component *component),
                      void *context, struct error *error)
{
    struct tarjan tarjan = {.graph = graph,
                            .skipped = skipped,
                            .mark = allocate(graph->count, sizeof *tarjan.mark, error),
                            .stack = allocate(graph->count, sizeof *tarjan.stack, error),
                            .frames = allocate(graph->count, sizeof *tarjan.frames, error)};
    const bool ok = tarjan.mark && tarjan.stack && tarjan.frames;

    for (uint32_t state = 0; ok && state < graph->count; state++)
        if (state >= graph->expanded || (within && !within[state]))
            tarjan.mark[state] = NO_ID;
    for (uint32_t state = 0; ok && state < graph->expanded; state++) {
        if (tarjan.mark[state] == 0)
            descend(&tarjan, state, visit, context);
    }
    free(tarjan.mark);
    free(tarjan.stack);
    free(tarjan.frames);
    return ok;
}

bool pair_search_open(struct pair_search *search, struct pair first, struct error *error)
{
    *search = (struct pair_search){.pairs.width = sizeof first};
    return pair_search_offer(search, first, NO_ID, NO_ID, error);
}

void pair_search_close(struct pair_search *search)
{
    intern_free(&search->pairs);
    path_free(&search->origins);
}

bool pair_search_offer(struct pair_search *search, struct pair pair, uint32_t before, uint32_t edge,
                       struct error *error)
{
    const uint32_t id = intern_add(&search->pairs, &pair, sizeof pair, error);

    return id != NO_ID &&
           (id < search->origins.count || path_add(&search->origins, before, edge, error));
}

struct pair pair_search_get(const struct pair_search *search, uint32_t id)
{
    return *(const struct pair *)intern_get(&search->pairs, id);
}

bool pair_search_trace(const struct pair_search *search, uint32_t id, struct path *path,
                       struct error *error)
{
    const size_t start = path->count;

    for (; id != 0; id = search->origins.hops[id].state) {
        const struct hop origin = search->origins.hops[id];

        if (!path_add(path, (uint32_t)pair_search_get(search, origin.state).state, origin.edge,
                      error))
            return false;
    }
    reverse_from(path, start);
    return true;
}

bool graph_seek(const struct graph *graph, const struct path_query *query, uint32_t *state,
                struct path *path, bool *found, struct error *error)
{
    struct pair_search search; /* its bits are those that are still needed */
    bool ok = pair_search_open(&search, (struct pair){query->needed, *state}, error);

    *found = false;
    for (uint32_t id = 0; ok && id < search.pairs.count && (!query->effort || id < query->effort);
         id++) {
        const struct pair pair = pair_search_get(&search, id);
        const uint32_t at = (uint32_t)pair.state;

        if (pair.bits == 0 && (query->goal == NO_ID || query->goal == at)) {
            *found = true;
            *state = at;
            ok = pair_search_trace(&search, id, path, error);
            break;
        }
        if (at >= graph->expanded)
            continue;
        for (uint32_t edge = graph->first_edge[at]; ok && edge < graph->first_edge[at + 1];
             edge++) {
            uint64_t gains = 0;

            if (query->allows(query->context, at, edge, &gains))
                ok = pair_search_offer(&search,
                                       (struct pair){pair.bits & ~gains, graph->target[edge]}, id,
                                       edge, error);
        }
    }
    pair_search_close(&search);
    return ok;
}
