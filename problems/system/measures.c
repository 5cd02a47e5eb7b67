#include "problems/system/measures.h"

#include "base/heap.h"
#include "problems/system/merge.h"
#include "problems/system/space.h"

#include <stdlib.h>

enum {
    FIRST_STATES = 5000, /* often enough to see a measure reach the most that it can be */
    MOST_SOLO_MOVES = 100000,
    EDGE_NO_SPIN = 1 << (EDGE_TASK_SHIFT - 1), /* a bit of a label that the search does not use */
};

struct survey {
    const struct workload *workload;
    const struct explore_settings *settings;
    struct locals *locals;
    struct growth growth;
    struct space space;
    struct search search;
    worker_set *spinners; /* for each object */
};

static void close_search(struct survey *survey)
{
    search_close(&survey->search);
    space_close(&survey->space);
}

static bool open_space(struct survey *survey, const struct explore_settings *settings,
                       struct error *error)
{
    close_search(survey);
    if (!space_open(&survey->space, survey->locals, settings, &survey->growth, NULL, error))
        return false;
    survey->space.unbroken = 0;
    survey->space.system.may_go_on = NULL;
    return true;
}

/* The shared operations of a worker's first round, while nobody else moves. */
static int count_alone(struct space *space, int worker, struct error *error)
{
    const struct system *system = &space->system;
    struct state state;
    uint32_t broken;
    int count = 0;

    space->suspended = ~WORKER_BIT(worker);
    if (!system->start(space, &state, &broken, error))
        return NOT_MEASURED;
    for (int i = 0; i < MOST_SOLO_MOVES && system->moves(space, &state) > 0; i++) {
        struct move_result result = {0};

        count += space_local(space, &state, worker)->op.object != NO_OBJECT;
        if (!system->apply(space, &state, 0, &result, error))
            return NOT_MEASURED;
        if (result.label & EDGE_FINISHES)
            return count;
    }
    return UNBOUNDED;
}

static bool measure_solo_steps(struct survey *survey, int *most, struct error *error)
{
    static const struct explore_settings simplest; /* so that each operation is one move */

    for (int worker = 0; worker < workload_workers(survey->workload) && *most >= 0; worker++) {
        if (workload_role(survey->workload, worker, NULL)->server)
            continue;
        if (!open_space(survey, &simplest, error))
            return false;

        const int count = count_alone(&survey->space, worker, error);
        *most = count < 0 || count > *most ? count : *most;
    }
    return error->kind == ERROR_NONE;
}

static void note_spins(void *context, const struct component *component)
{
    const struct survey *survey = context;
    const struct graph *graph = &survey->search.graph;

    for (const uint32_t *id = component->members; id < component->members + component->count;
         id++) {
        for (uint32_t edge = graph->first_edge[*id]; edge < graph->first_edge[*id + 1]; edge++) {
            if ((graph->label[edge] & EDGE_NO_SPIN) ||
                component->of[graph->target[edge]] != component->of[component->first])
                continue;

            const int worker = edge_task(graph->label[edge]);
            const struct op *op =
                &space_local(&survey->space, search_state(&survey->search, *id), worker)->op;
            if (op_info(op->kind)->returns_value || op_info(op->kind)->tries)
                survey->spinners[op->object] |= WORKER_BIT(worker);
        }
    }
}

/* A worker spins on each word that it reads in a cycle of its own plain steps. */
static bool measure_spinners(struct survey *survey, int *most, struct error *error)
{
    const struct graph *graph = &survey->search.graph;
    const size_t objects = survey->locals->instance.objects.count;
    bool ok = (survey->spinners = allocate(objects, sizeof *survey->spinners, error)) != NULL;

    for (int worker = 0; ok && worker < survey->space.model.workers; worker++) {
        for (size_t edge = 0; edge < survey->search.edge_count; edge++) {
            const uint32_t label = graph->label[edge] & ~(uint32_t)EDGE_NO_SPIN;

            graph->label[edge] = label == edge_label(worker, 0) ? label : label | EDGE_NO_SPIN;
        }
        ok = graph_components(graph, NULL, EDGE_NO_SPIN, note_spins, survey, error);
    }
    for (size_t i = 0; ok && i < objects; i++)
        if (__builtin_popcountll(survey->spinners[i]) > *most)
            *most = __builtin_popcountll(survey->spinners[i]);
    free(survey->spinners);
    return ok;
}

/* Those who have begun something, if just one other is inside; or 0. */
static int count_waiting(const struct survey *survey, uint32_t id)
{
    int inside = 0, waiting = 0;

    for (int worker = 0; worker < survey->space.model.workers; worker++) {
        const struct local *local =
            space_local(&survey->space, search_state(&survey->search, id), worker);

        inside += local->phase == PHASE_INSIDE;
        waiting += local->phase != PHASE_INSIDE && local->status;
    }
    return inside == 1 ? waiting : 0;
}

static bool lead_to(struct survey *survey, uint32_t id, struct witness *witness,
                    struct error *error)
{
    struct space *space = &survey->space;
    struct path path = {0};
    bool ok = graph_path_to(&survey->search.graph, id, &path, error);

    schedule_free(&witness->schedule);
    *witness = (struct witness){.found = true, .insight.at_rest = true};
    for (size_t i = 0; ok && i < path.count; i++) {
        (void)space->system.moves(space, search_state(&survey->search, path.hops[i].state));
        ok = schedule_add(&witness->schedule,
                          space->moves[search_nth(&survey->search, path.hops[i])], error);
    }
    path_free(&path);
    return ok;
}

static bool measure_waiting(struct survey *survey, struct measures *measures, struct error *error)
{
    struct analysis analysis;
    bool ok =
        analysis_open(&analysis, &survey->search, error) && find_stuck(&analysis, true, error);

    for (uint32_t id = 0; ok && id < survey->search.graph.expanded; id++) {
        if ((analysis.flags[id] & STATE_AT_REST) &&
            count_waiting(survey, id) > measures->most_waiting) {
            measures->most_waiting = count_waiting(survey, id);
            ok = lead_to(survey, id, &measures->waiting, error);
        }
    }
    analysis_close(&analysis);
    return ok;
}

/* It starts again whenever a merge of local states meets a new value. */
static bool search_up_to(struct survey *survey, uint64_t states, struct error *error)
{
    const struct explore_settings *settings = survey->settings;
    const struct search_limits limits = {states, settings->max_memory, settings->progress,
                                         settings->context};

    for (int merges = 0; error->kind == ERROR_NONE; merges++) {
        close_search(survey);
        if (merge_locals(survey->locals, merges, survey->growth.what[0], error) &&
            open_space(survey, settings, error) &&
            search_run(&survey->search, &survey->space.system, limits, error))
            return true;
    }
    return false;
}

/* What part of the graph shows is a lower bound, and so is exact if it could be no higher. */
static bool measure_graph(struct survey *survey, struct measures *measures, struct error *error)
{
    const struct workload *workload = survey->workload;
    const uint64_t most = survey->settings->max_states;
    const int workers = workload_workers(workload);
    bool spinners_open = workload->most_spinners, waiting_open = workload->most_waiting;

    for (uint64_t states = most < FIRST_STATES ? most : FIRST_STATES;; states = most) {
        if (!search_up_to(survey, states, error) ||
            (waiting_open && !measure_waiting(survey, measures, error)) ||
            (spinners_open && !measure_spinners(survey, &measures->most_spinners, error)))
            return false;

        const bool partial = survey->search.limit != LIMIT_NONE;
        spinners_open &= partial && measures->most_spinners < workers;
        waiting_open &= partial && measures->most_waiting < workers - 1;
        if (!(spinners_open || waiting_open) || states == most ||
            survey->search.limit != LIMIT_STATES)
            break;
    }
    measures->most_spinners = spinners_open ? NOT_MEASURED : measures->most_spinners;
    measures->most_waiting = waiting_open ? NOT_MEASURED : measures->most_waiting;
    return true;
}

/* Merged local states stand in for each other, so the witness may pass through others. */
static bool learn_witness(const struct exploration *retold, const struct witness *witness,
                          struct error *error)
{
    static struct retelling retelling;
    const bool ok = exploration_retell(retold, &retelling, (struct listener){0}, error) &&
                    walk_follow(&retelling.walk, &witness->schedule, 1, error);

    walk_close(&retelling.walk);
    return ok;
}

bool measure(struct measures *measures, struct exploration *retold, const struct workload *workload,
             const struct explore_settings *settings, struct error *error)
{
    *measures = (struct measures){0};
    *retold = (struct exploration){.workload = *workload,
                                   .rules = settings->rules,
                                   .locals = allocate(1, sizeof *retold->locals, error)};
    if (!retold->locals)
        return false;

    struct survey survey = {&retold->workload, settings, .locals = retold->locals};
    const bool ok =
        locals_open(survey.locals, survey.workload, error) &&
        (!workload->solo_steps || measure_solo_steps(&survey, &measures->solo_steps, error)) &&
        probe(survey.locals, settings->rules, 1, settings->expects_growth, &survey.growth, error) &&
        measure_graph(&survey, measures, error) &&
        (!measures->waiting.found || learn_witness(retold, &measures->waiting, error));

    close_search(&survey);
    locals_freeze(survey.locals);
    return ok;
}
