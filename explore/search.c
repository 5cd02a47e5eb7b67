#include "explore/search.h"

#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

enum {
    BATCH_SIZE = 128,
    LOOK_EVERY = 4096, /* states, between two looks at the limits */
    /* The analyses' arrays, and the hash table's next size, for each state. */
    RESERVED_BYTES = 32,
};

#define MOST_EDGES (UINT32_MAX - (1 << 20))

struct successor {
    uint32_t from, hash, label, renaming;
    bool stays; /* as a spinning read does */
};

static void *batch_state(const struct search *search, size_t index)
{
    return search->batch_states + index * search->system->state_size;
}

static void note_breaches(struct search *search, uint32_t broken, struct hop hop)
{
    for (uint32_t fresh = broken & ~search->broken; fresh; fresh &= fresh - 1)
        search->breaches[__builtin_ctz(fresh)] = hop;
    search->broken |= broken;
}

static bool widen_batch(struct search *search, size_t count, struct error *error)
{
    return count <= search->batch_capacity ||
           (reserve(&search->batch, &search->batch_capacity, count, sizeof *search->batch, error) &&
            reserve(&search->batch_states, &search->batch_states_capacity, search->batch_capacity,
                    search->system->state_size, error));
}

static bool add_to_batch(struct search *search, uint32_t id, struct error *error)
{
    const struct system *system = search->system;
    const void *const state = search_state(search, id);
    const size_t size = system->state_size, count = system->moves(system->context, state);

    if (!widen_batch(search, search->batch_count + count, error))
        return false;
    for (size_t nth = 0; nth < count; nth++, search->batch_count++) {
        void *const after = memcpy(batch_state(search, search->batch_count), state, size);
        struct move_result result = {0};

        if (!system->apply(system->context, after, nth, &result, error))
            return false;
        if (result.broken)
            note_breaches(search, result.broken,
                          (struct hop){id, (uint32_t)(search->edge_count + search->batch_count)});
        search->batch[search->batch_count] =
            (struct successor){.from = id, .label = result.label, .renaming = result.renaming};
    }
    return true;
}

/* Each pass starts the fetches from memory that the next one needs. */
static void hash_batch(struct search *search)
{
    const size_t size = search->system->state_size;

    for (size_t i = 0; i < search->batch_count; i++) {
        struct successor *next = &search->batch[i];

        next->stays = memcmp(batch_state(search, i), search_state(search, next->from), size) == 0;
        if (!next->stays) {
            next->hash = intern_hash(batch_state(search, i), size);
            intern_prefetch_slot(&search->states, next->hash);
        }
    }
    for (size_t i = 0; i < search->batch_count; i++)
        if (!search->batch[i].stays)
            intern_prefetch_string(&search->states, search->batch[i].hash);
}

static bool make_room(struct search *search, struct error *error)
{
    struct graph *graph = &search->graph;
    const size_t states = search->states.count + search->batch_count + 1;
    const size_t edges = search->edge_count + search->batch_count + 1;

    return reserve(&graph->first_edge, &search->first_edge_capacity, states, sizeof(uint32_t),
                   error) &&
           reserve(&graph->parent, &search->parent_capacity, states, sizeof(uint32_t), error) &&
           reserve(&graph->target, &search->target_capacity, edges, sizeof(uint32_t), error) &&
           reserve(&graph->label, &search->label_capacity, edges, sizeof(uint32_t), error) &&
           (!search->system->renaming ||
            reserve(&graph->renaming, &search->renaming_capacity, edges, sizeof(uint32_t), error));
}

static bool add_edge(struct search *search, size_t index, struct error *error)
{
    struct graph *graph = &search->graph;
    const struct successor *next = &search->batch[index];
    const void *const state = batch_state(search, index);
    const size_t size = search->system->state_size;
    uint32_t target = next->from;

    if (!next->stays && graph->count == search->limits.max_states &&
        intern_find(&search->states, state, size) == NO_ID) {
        search->limit = LIMIT_STATES;
        return true;
    }
    if (!next->stays)
        target = intern_add_hashed(&search->states, state, size, next->hash, error);
    if (target == graph->count)
        graph->parent[graph->count++] = next->from;
    if (graph->renaming)
        graph->renaming[search->edge_count] = next->renaming;
    graph->target[search->edge_count] = target;
    graph->label[search->edge_count++] = next->label;
    return target != NO_ID;
}

/* Expand the next few states. */
static bool expand(struct search *search, struct error *error)
{
    struct graph *graph = &search->graph;
    const uint32_t first = graph->expanded;
    const size_t first_edge = search->edge_count;
    uint32_t end = first;

    search->batch_count = 0;
    while (end < graph->count && search->batch_count < BATCH_SIZE)
        if (!add_to_batch(search, end++, error))
            return false;
    if (!make_room(search, error))
        return false;
    hash_batch(search);

    /* A limit may leave some of these unexpanded. They still get their first edges, so that a
     * breach that they lead to can be told. */
    size_t next = 0;
    for (uint32_t state = first; state < end; state++) {
        for (; next < search->batch_count && search->batch[next].from == state; next++)
            if (search->limit == LIMIT_NONE && !add_edge(search, next, error))
                return false;
        graph->first_edge[state + 1] = (uint32_t)(first_edge + next);
        graph->expanded += search->limit == LIMIT_NONE;
    }
    return true;
}

bool search_may_go_on(struct search *search, const char *doing)
{
    const struct search_limits *limits = &search->limits;

    if (limits->progress && !limits->progress(limits->context, doing, search->graph.count))
        search->limit = LIMIT_STOPPED;
    return search->limit != LIMIT_STOPPED;
}

static void look_at_limits(struct search *search)
{
    const struct system *system = search->system;
    const size_t memory = (system->memory ? system->memory(system->context) : 0) +
                          intern_memory(&search->states) +
                          (search->first_edge_capacity + search->parent_capacity +
                           2 * search->target_capacity + search->renaming_capacity) *
                              sizeof(uint32_t) +
                          (size_t)search->graph.count *
                              (RESERVED_BYTES + (size_t)system->tasks * (system->renaming ? 2 : 1));

    if (!search_may_go_on(search, "searching"))
        return;
    if (memory > search->limits.max_memory || search->edge_count > MOST_EDGES)
        search->limit = LIMIT_MEMORY;
    else if (system->may_go_on &&
             !system->may_go_on(system->context, search->graph.count, search->broken))
        search->limit = LIMIT_SYSTEM;
}

static bool add_start(struct search *search, struct error *error)
{
    const struct system *system = search->system;
    uint32_t broken = 0;

    if (!widen_batch(search, 1, error) ||
        !system->start(system->context, memset(batch_state(search, 0), 0, system->state_size),
                       &broken, error) ||
        intern_add(&search->states, batch_state(search, 0), system->state_size, error) == NO_ID ||
        !make_room(search, error))
        return false;
    note_breaches(search, broken, (struct hop){0, NO_ID});
    search->graph.count = 1;
    search->graph.first_edge[0] = search->graph.parent[0] = 0;
    return true;
}

bool search_run(struct search *search, const struct system *system, struct search_limits limits,
                struct error *error)
{
    const struct graph *graph = &search->graph;

    *search =
        (struct search){.system = system, .limits = limits, .states.width = system->state_size};
    if (!add_start(search, error))
        return false;
    for (uint32_t looked = 0; graph->expanded < graph->count && search->limit == LIMIT_NONE;) {
        if (graph->expanded - looked >= LOOK_EVERY) {
            looked = graph->expanded;
            look_at_limits(search);
        } else if (!expand(search, error)) {
            return false;
        }
    }
    intern_seal(&search->states);
    return true;
}

void search_close(struct search *search)
{
    intern_free(&search->states);
    free(search->graph.first_edge);
    free(search->graph.parent);
    free(search->graph.target);
    free(search->graph.label);
    free(search->graph.renaming);
    free(search->batch);
    free(search->batch_states);
    *search = (struct search){0};
}

bool search_path_to_breach(const struct search *search, int property, struct path *path,
                           struct error *error)
{
    const struct hop last = search->breaches[property];

    return last.edge == NO_ID || (graph_path_to(&search->graph, last.state, path, error) &&
                                  path_add(path, last.state, last.edge, error));
}
