/* The search that decides a check merges states that a reader could tell apart. So this one has a
 * system of its own, made of walks and with no reduction: two schedules lead to the same state only
 * if they also lead to the same picture. A state is reached by following its schedule from the
 * start. */
#include "problems/state-graph.h"

#include "base/heap.h"
#include "base/interrupt.h"
#include "loader/solution/load.h"
#include "problems/scene.h"
#include "problems/story.h"
#include "problems/system/explore.h"
#include "problems/system/locals.h"

#include <stdlib.h>
#include <string.h>

/* The search numbers states in order of arrival, as we do, so its numbers are ours. */
struct node {
    uint32_t parent, depth;
    struct move move;       /* from the parent */
    uint32_t memory, judge; /* in `parts` */
    uint8_t status[MAX_SCHEDULED_WORKERS];
    struct insight insight;
};

struct builder {
    const struct request *request;
    struct exploration tables;
    struct locals locals;
    struct retelling retelling;
    struct tally tally;

    struct intern parts, keys;
    struct node *nodes;
    size_t node_capacity;

    uint32_t from; /* the state that `moves` are of */
    struct move moves[MAX_SCHEDULED_WORKERS * MAX_MOVES];
    struct error *error;
};

static void hear(void *context, const struct numbered_event *event, property_set broken)
{
    struct builder *builder = context;

    (void)broken;
    problem_observe(builder->request->problem, &builder->tally, event);
}

/* From now on the observer tells only of what is broken anew. */
static void forget_faults(struct observer *observer)
{
    observer->broken = 0;
    for (size_t i = 0; i < MAX_PROPERTIES; i++)
        observer->violations[i].times = observer->violations[i].event_count = 0;
}

static bool go_to(struct builder *builder, uint32_t id)
{
    struct walk *walk = &builder->retelling.walk;
    struct move path[MOST_GRAPH_DEPTH];
    size_t length = 0;

    for (; id != 0; id = builder->nodes[id].parent)
        path[length++] = builder->nodes[id].move;
    walk_close(walk);
    tally_close(&builder->tally);
    if (!problem_open_tally(builder->request->problem, &builder->tally, &builder->tables.workload,
                            &walk->observer, builder->error) ||
        !exploration_retell(&builder->tables, &builder->retelling, (struct listener){hear, builder},
                            builder->error))
        return false;
    while (length > 0)
        if (!walk_step(walk, path[--length], builder->error))
            return false;
    forget_faults(&walk->observer);
    return true;
}

static const struct scene *scene_now(struct builder *builder)
{
    struct scene *scene =
        describe_scene(builder->request->problem, &builder->tally, &builder->retelling.walk);

    memset(scene->totals, 0, sizeof scene->totals);
    return scene;
}

/* The number of the state that the walk is in. If that is new, `node` says how it was reached. */
static uint32_t identify(struct builder *builder, struct node node)
{
    const struct walk *walk = &builder->retelling.walk;
    const struct scene *scene = scene_now(builder);
    const size_t workers = (size_t)walk->model.workers;
    const property_set in_play = properties_in_play(walk->workload, walk->observer.types_seen);
    const struct {
        const void *bytes;
        size_t size;
    } parts[] = {{walk->state, model_cells(&walk->model) * sizeof *walk->state},
                 {walk->observer.judge, walk->workload->judge.size},
                 {builder->retelling.at, workers * sizeof *builder->retelling.at},
                 {walk->holders, walk->model.objects->count * sizeof *walk->holders},
                 {scene, scene_size(scene)},
                 {&in_play, sizeof in_play}};
    uint32_t key[COUNT_OF(parts)];

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if ((key[i] = intern_add(&builder->parts, parts[i].bytes, parts[i].size, builder->error)) ==
            NO_ID)
            return NO_ID;

    const uint32_t known = builder->keys.count;
    const uint32_t id = intern_add(&builder->keys, key, sizeof key, builder->error);
    if (id != known)
        return id;
    if (node.depth > MOST_GRAPH_DEPTH || !reserve(&builder->nodes, &builder->node_capacity,
                                                  (size_t)id + 1, sizeof node, builder->error))
        return NO_ID;
    node.memory = key[0];
    node.judge = key[1];
    for (size_t worker = 0; worker < workers; worker++)
        node.status[worker] = builder->locals.items[builder->retelling.at[worker]].status;
    builder->nodes[id] = node;
    return id;
}

static bool start(void *context, void *state, uint32_t *broken, struct error *error)
{
    (void)error;
    *broken = 0;
    *(uint32_t *)state = 0;
    return go_to(context, 0) && identify(context, (struct node){0}) != NO_ID;
}

/* Leaves the walk in that state. */
static size_t list_moves(void *context, const void *state)
{
    struct builder *builder = context;
    const struct walk *walk = &builder->retelling.walk;
    size_t count = 0;

    builder->from = *(const uint32_t *)state;
    if (!go_to(builder, builder->from))
        return 0; /* the error is seen when the search has ended */
    for (int worker = 0; worker < walk->model.workers; worker++)
        count += walk_moves(walk, worker, &builder->moves[count]);
    return count;
}

/* Moves are taken in order, so for the first the walk is still where list_moves left it. */
static bool take_move(struct builder *builder, size_t nth)
{
    return (nth == 0 || go_to(builder, builder->from)) &&
           walk_step(&builder->retelling.walk, builder->moves[nth], builder->error);
}

static bool apply(void *context, void *state, size_t nth, struct move_result *result,
                  struct error *error)
{
    struct builder *builder = context;
    const struct walk *walk = &builder->retelling.walk;
    const struct move move = builder->moves[nth];
    const struct node from = builder->nodes[builder->from];

    (void)error;
    if (!take_move(builder, nth))
        return false;

    const uint32_t id =
        identify(builder, (struct node){builder->from, from.depth + 1, .move = move});
    if (id == NO_ID)
        return false;

    const enum lab_op kind = walk->latest.op.kind;
    const bool finishes = from.status[move.worker] && !builder->nodes[id].status[move.worker];
    *(uint32_t *)state = id;
    result->label = edge_label(move.worker + (move.kind == MOVE_FLUSH ? walk->model.workers : 0),
                               move.kind == MOVE_SPURIOUS ? EDGE_SPURIOUS
                               : kind == LAB_OP_IDLE      ? EDGE_IDLE
                               : kind == LAB_OP_WORK      ? EDGE_WORK
                                                          : 0) |
                    (finishes ? EDGE_FINISHES : 0);
    return true;
}

static void status(void *context, const void *state, uint8_t tasks[])
{
    const struct builder *builder = context;

    memcpy(tasks, builder->nodes[*(const uint32_t *)state].status,
           (size_t)workload_workers(&builder->tables.workload));
}

static bool may_go_on(void *context, const char *doing, uint64_t states)
{
    (void)context, (void)doing, (void)states;
    return !interrupt_signal();
}

static worker_set stuck_in(const struct analysis *analysis, uint32_t id, int workers)
{
    worker_set stuck = 0;

    for (int worker = 0; worker < workers; worker++)
        if (task_is_stuck(analysis, id, worker))
            stuck |= WORKER_BIT(worker);
    return stuck;
}

/* Whether that told `into` anything new. */
static bool share_insight(struct insight *into, struct insight from)
{
    const struct insight before = *into;

    into->at_rest |= from.at_rest;
    into->at_end |= from.at_end;
    into->stuck |= from.stuck;
    return into->at_rest != before.at_rest || into->at_end != before.at_end ||
           into->stuck != before.stuck;
}

/* As a replay does, judge each state together with all that reads alone can lead to. */
static void add_insights(struct builder *builder, const struct analysis *analysis)
{
    const struct graph *graph = analysis->graph;
    const int workers = workload_workers(&builder->tables.workload);
    struct node *const nodes = builder->nodes;

    for (uint32_t id = 0; id < graph->count; id++)
        nodes[id].insight = (struct insight){
            .stuck = analysis->flags[id] & STATE_DEADLOCKED ? stuck_in(analysis, id, workers) : 0,
            .at_rest = analysis->flags[id] & STATE_AT_REST,
            .at_end = analysis->flags[id] & STATE_AT_END};
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t id = graph->count; id-- > 0;) {
            for (uint32_t edge = graph->first_edge[id]; edge < graph->first_edge[id + 1]; edge++) {
                const struct node *next = &nodes[graph->target[edge]];

                if (graph->label[edge] == edge_label(edge_task(graph->label[edge]), 0) &&
                    next->memory == nodes[id].memory && next->judge == nodes[id].judge)
                    changed |= share_insight(&nodes[id].insight, next->insight);
            }
        }
    }
    for (uint32_t id = 0; id < graph->count; id++) {
        nodes[id].insight.stuck &= stuck_in(analysis, id, workers);
        nodes[id].insight.deadlocked = nodes[id].insight.stuck != 0;
    }
}

static struct graph_fault latest_fault(const struct builder *builder, struct arena *arena)
{
    const struct observer *observer = &builder->retelling.walk.observer;
    const property_set broken =
        observer->broken & ~workload_properties(observer->workload, PROPERTY_POSSIBLE);
    const property_set required = broken & builder->request->required;

    if (!broken)
        return (struct graph_fault){0};
    return (struct graph_fault){
        broken,
        arena_text(arena,
                   observer->violations[__builtin_ctz(required ? required : broken)].sentence)};
}

static bool describe_state(struct builder *builder, const struct graph *found, uint32_t id,
                           struct state_graph *graph)
{
    struct walk *walk = &builder->retelling.walk;
    struct arena *arena = &graph->story->arena;
    struct graph_state *state = &graph->states[id];

    state->first_move = found->first_edge[id];
    state->move_count = list_moves(builder, &id);
    for (size_t nth = 0; nth < state->move_count; nth++) {
        const size_t edge = state->first_move + nth;

        if (!take_move(builder, nth))
            return false;
        describe_latest_step(graph->story, walk);
        graph->moves[edge] = (struct graph_move){found->target[edge], latest_fault(builder, arena)};
    }
    if (!go_to(builder, id) || !walk_conclude(walk, builder->nodes[id].insight, builder->error))
        return false;
    state->fault = latest_fault(builder, arena);
    state->snapshot = describe_walk(arena, walk);
    state->snapshot.scene = scene_copy(arena, scene_now(builder));
    return builder->error->kind == ERROR_NONE;
}

static bool describe_graph(struct builder *builder, const struct search *search,
                           struct state_graph *graph)
{
    const struct request *request = builder->request;
    struct story *story = describe_tasks(request, &builder->retelling.walk.observer);

    story->replay = request_arguments(request, &request->workload);
    if (request->require)
        json_add(story->replay, json_sprintf("--require=%s", request->require));
    *graph = (struct state_graph){
        .story = story,
        .states = arena_allocate(&story->arena, search->graph.count, sizeof *graph->states),
        .state_count = search->graph.count,
        .moves = arena_allocate(&story->arena, search->edge_count, sizeof *graph->moves)};
    for (uint32_t id = 0; id < search->graph.count; id++) {
        if (!describe_state(builder, &search->graph, id, graph)) {
            story_free(story);
            *graph = (struct state_graph){0};
            return false;
        }
    }
    return true;
}

bool state_graph_build(struct request *request, struct state_graph *graph, struct error *error)
{
    if (!request_plan(request, true, error))
        return false;

    struct builder *builder = must_allocate(1, sizeof *builder);
    const int workers = workload_workers(&request->workload);
    const struct system system = {.context = builder,
                                  .state_size = sizeof(uint32_t),
                                  .tasks = request->rules.tso ? 2 * workers : workers,
                                  .start = start,
                                  .apply = apply,
                                  .moves = list_moves,
                                  .status = status};
    const struct search_limits limits = {
        .max_states = MOST_GRAPH_STATES, .max_memory = memory_limit(), .progress = may_go_on};
    struct search search = {0};
    struct analysis analysis = {0};

    builder->request = request;
    builder->error = error;
    builder->tables.workload = request->workload;
    builder->tables.workload.solution = loader_silenced(request->workload.solution);
    builder->tables.rules = request->rules;
    builder->tables.locals = &builder->locals;

    bool ok = locals_open(&builder->locals, &builder->tables.workload, error) &&
              search_run(&search, &system, limits, error) && error->kind == ERROR_NONE &&
              search.limit == LIMIT_NONE && analysis_open(&analysis, &search, error) &&
              find_stuck(&analysis, request->workload.judge.at_rest != NULL, error);
    if (ok)
        add_insights(builder, &analysis);
    ok = ok && describe_graph(builder, &search, graph);

    analysis_close(&analysis);
    search_close(&search);
    walk_close(&builder->retelling.walk);
    tally_close(&builder->tally);
    locals_close(&builder->locals);
    intern_free(&builder->parts);
    intern_free(&builder->keys);
    free(builder->nodes);
    free(builder);
    return ok;
}
