#include "explore/search.h"

#include "base/heap.h"
#include "base/random.h"
#include "problems/system/probe.h"

#include <stdlib.h>
#include <string.h>

enum {
    BATCH_SIZE = 128,  /* successors whose cache misses overlap */
    LOOK_EVERY = 4096, /* states, between two looks at the limits */
    GLANCE_STATES = 20000,
    DIVE_STEPS = 200000,
    DIVE_TURN = 64, /* steps in a row by one worker, on average */
    /* The analyses' arrays, and the hash table's next size, for each state. */
    RESERVED_BYTES = 32,
    /* A round of this many operations, none in a state that it had before, is counting something.
     */
    RUNAWAY_DEPTH = 1000,
    RUNAWAY_STATES = 1000000,
    RUNAWAY_LOCALS = 100000,
};

#define MOST_EDGES (UINT32_MAX - (1 << 20))

struct successor {
    struct state state;
    uint32_t from, hash;
    uint16_t label;
    bool stays; /* as a spinning read does */
};

static void note_breaches(struct search *search, property_set broken, uint32_t state, uint32_t nth)
{
    for (property_set fresh = broken & ~search->broken; fresh; fresh &= fresh - 1)
        search->breaches[__builtin_ctz(fresh)] = (struct hop){state, nth};
    search->broken |= broken;
    search->space.unbroken &= ~broken;
}

static bool add_to_batch(struct search *search, uint32_t id, struct error *error)
{
    const size_t size = search->space.state_size;
    const struct state *const state = search_state(search, id);
    struct move moves[MAX_MOVES];
    uint32_t nth = 0;

    for (int worker = 0; worker < search->space.model.workers; worker++) {
        const size_t count = search->settings->benched >> worker & 1
                                 ? 0
                                 : space_moves(&search->space, state, worker, moves);

        if (search->batch_count + count > search->batch_capacity &&
            !reserve(&search->batch, &search->batch_capacity, search->batch_count + count,
                     sizeof *search->batch, error))
            return false;
        for (size_t i = 0; i < count; i++, nth++) {
            struct successor *next = &search->batch[search->batch_count++];
            property_set broken;

            memcpy(&next->state, state, size);
            if (!space_move(&search->space, &next->state, &moves[i], &next->label, &broken, error))
                return false;
            if (broken)
                note_breaches(search, broken, id, nth);
            next->from = id;
            next->stays = next->state.locals[worker] == state->locals[worker] &&
                          next->state.memory == state->memory && next->state.judge == state->judge;
            if (!next->stays) {
                next->hash = intern_hash(&next->state, size);
                intern_prefetch_slot(&search->states, next->hash);
            }
        }
    }
    return true;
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
           reserve(&graph->label, &search->label_capacity, edges, sizeof(uint16_t), error);
}

static bool add_edge(struct search *search, const struct successor *next, struct error *error)
{
    struct graph *graph = &search->graph;
    const size_t size = search->space.state_size;
    uint32_t target = next->from;

    if (!next->stays && graph->count == search->settings->max_states &&
        intern_find(&search->states, &next->state, size) == NO_ID) {
        search->limit = LIMIT_STATES;
        return true;
    }
    if (!next->stays)
        target = intern_add_hashed(&search->states, &next->state, size, next->hash, error);
    if (target == graph->count)
        graph->parent[graph->count++] = next->from;
    graph->target[search->edge_count] = target;
    graph->label[search->edge_count++] = next->label;
    search->headway |= (next->label & EDGE_HEADWAY) != 0;
    return target != NO_ID;
}

/* Expand the next few states. */
static bool expand(struct search *search, struct error *error)
{
    struct graph *graph = &search->graph;
    uint32_t end = graph->expanded;

    search->batch_count = 0;
    while (end < graph->count && search->batch_count < BATCH_SIZE)
        if (!add_to_batch(search, end++, error))
            return false;
    if (!make_room(search, error))
        return false;

    const struct successor *next = search->batch, *const last = next + search->batch_count;
    for (const struct successor *each = next; each < last; each++)
        if (!each->stays)
            intern_prefetch_string(&search->states, each->hash);
    while (graph->expanded < end) {
        for (; next < last && next->from == graph->expanded; next++)
            if (!add_edge(search, next, error) || search->limit != LIMIT_NONE)
                return error->kind == ERROR_NONE;
        graph->first_edge[++graph->expanded] = (uint32_t)search->edge_count;
    }
    return true;
}

bool search_may_go_on(struct search *search, const char *doing)
{
    const struct explore_settings *settings = search->settings;

    if (settings->progress && !settings->progress(settings->context, doing, search->graph.count))
        search->limit = LIMIT_STOPPED;
    return search->limit != LIMIT_STOPPED;
}

/* Growth along schedules so rare that the probe missed them. */
static bool finds_growth(struct search *search)
{
    const struct locals *locals = search->space.locals;

    if (search->settings->start || !workload_is_endless(locals->workload))
        return false;
    for (size_t i = 0; i < locals->instance.objects.count; i++)
        if (locals->value_counts[i] > ENDLESS)
            search->growing = locals->instance.objects.items[i].name;
    return search->growing;
}

/* Bounding the rounds does not help if something grows within one. */
static bool has_run_away(struct search *search)
{
    const struct locals *locals = search->space.locals;
    const struct objects *objects = &locals->instance.objects;
    const struct local *deepest = &locals->items[locals->deepest];
    uint64_t most_values = RUNAWAY_DEPTH;

    if (search->graph.count < RUNAWAY_STATES && locals->keys.count < RUNAWAY_LOCALS)
        return false;
    for (int worker = 0; worker < search->space.model.workers; worker++)
        most_values += 4 * (uint64_t)(workload_rounds(locals->workload, worker) + 1);
    for (size_t i = 0; i < objects->count && !search->runaway[0]; i++)
        if (locals->value_counts[i] > most_values)
            append(search->runaway, SENTENCE_SIZE, "%s keeps growing within a round",
                   objects->items[i].name);
    if (deepest->depth > RUNAWAY_DEPTH && !search->runaway[0])
        append(
            search->runaway, SENTENCE_SIZE,
            "a local variable keeps growing in the loop at %s; to spin for a while and then give "
            "up, use lab_keep_spinning()",
            site_brief(deepest->op.site));
    return search->runaway[0];
}

static void look_at_limits(struct search *search)
{
    const size_t memory =
        space_memory(&search->space) + intern_memory(&search->states) +
        (search->first_edge_capacity + search->parent_capacity) * sizeof(uint32_t) +
        search->target_capacity * (sizeof(uint32_t) + sizeof(uint16_t)) +
        (size_t)search->graph.count * RESERVED_BYTES;

    if (!search_may_go_on(search, "searching"))
        return;
    if (memory > search->settings->max_memory || search->edge_count > MOST_EDGES)
        search->limit = LIMIT_MEMORY;
    else if (finds_growth(search) || (search->settings->max_states == 0 && has_run_away(search)))
        search->limit = LIMIT_RUNAWAY;
    else if (search->settings->glance && search->headway && search->graph.count > GLANCE_STATES)
        search->limit = LIMIT_STATES;
}

static bool add_start(struct search *search, struct error *error)
{
    const struct schedule *prefix = search->settings->start;
    struct state state;
    property_set broken;
    uint16_t label;

    if (!space_start(&search->space, &state, &broken, error))
        return false;
    if (!prefix)
        note_breaches(search, broken, 0, NO_ID);
    for (size_t i = 0; prefix && i < prefix->count; i++)
        if (!space_move(&search->space, &state, &prefix->moves[i], &label, &broken, error))
            return false;

    /* Spurious wake-ups never hide a deadlock, so a glance has no use for any more of them. */
    search->space.model.rules.spurious &= !search->settings->glance;
    search->states.width = search->space.state_size;
    if (intern_add(&search->states, &state, search->states.width, error) == NO_ID ||
        !make_room(search, error))
        return false;
    search->graph.count = 1;
    search->graph.first_edge[0] = search->graph.parent[0] = 0;
    return true;
}

/* A glance goes on until it has seen that the start is no deadlock. Breadth first, that takes too
 * long where many workers each have far to go, so try one long schedule. */
static bool dive_for_headway(struct search *search, struct error *error)
{
    struct state state;
    struct move moves[MAX_MOVES];
    uint64_t random = search->graph.count;

    memcpy(&state, search_state(search, 0), search->space.state_size);
    for (int step = 0, worker = 0; step < DIVE_STEPS && !search->headway; step++) {
        const size_t count = space_moves(&search->space, &state, worker, moves);
        property_set broken;
        uint16_t label = 0;

        if (count > 0 && !space_move(&search->space, &state, &moves[random_next(&random) % count],
                                     &label, &broken, error))
            return false;
        search->headway = label & EDGE_HEADWAY;
        if (count == 0 || random_next(&random) % DIVE_TURN == 0)
            worker = random_between(&random, 0, search->space.model.workers - 1);
    }
    return true;
}

bool search_run(struct search *search, struct locals *locals,
                const struct explore_settings *settings, struct error *error)
{
    const struct graph *graph = &search->graph;

    *search = (struct search){.settings = settings};
    if (!space_open(&search->space, locals, settings->rules, error) || !add_start(search, error))
        return false;
    for (uint32_t looked = 0; graph->expanded < graph->count && search->limit == LIMIT_NONE;) {
        if (graph->expanded - looked >= LOOK_EVERY) {
            if (settings->glance && looked == 0 && !dive_for_headway(search, error))
                return false;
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
    space_close(&search->space);
    intern_free(&search->states);
    free(search->graph.first_edge);
    free(search->graph.parent);
    free(search->graph.target);
    free(search->graph.label);
    free(search->batch);
    *search = (struct search){0};
}

struct move search_move(struct search *search, uint32_t state, uint32_t nth)
{
    struct move moves[MAX_MOVES];

    for (int worker = 0;; worker++) {
        const size_t count =
            space_moves(&search->space, search_state(search, state), worker, moves);

        if (nth < count)
            return moves[nth];
        nth -= (uint32_t)count;
    }
}

bool search_spell(struct search *search, struct path *path, struct schedule *schedule,
                  struct error *error)
{
    bool ok = error->kind == ERROR_NONE;

    for (size_t i = 0; ok && i < path->count; i++) {
        const struct hop hop = path->hops[i];

        ok = schedule_add(
            schedule,
            search_move(search, hop.state, hop.edge - search->graph.first_edge[hop.state]), error);
    }
    free(path->hops);
    *path = (struct path){0};
    return ok;
}

bool search_lead_in(struct search *search, uint32_t state, struct schedule *schedule,
                    struct error *error)
{
    struct path path = {0};

    (void)graph_path_to(&search->graph, state, &path, error);
    return search_spell(search, &path, schedule, error);
}
