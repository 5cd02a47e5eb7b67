/* The most entries by others while one worker waits, with no fairness assumed.
 *
 * Keep only the states where that worker has made itself known and is still trying. An entry inside
 * one of their components can repeat for ever. Otherwise the answer is a longest path. */
#include "base/heap.h"
#include "explore/analysis.h"

#include <stdlib.h>

struct tally {
    const struct graph *graph;
    int victim;
    const bool *within;
    uint16_t *ahead; /* for each state: the most entries that can still come first */
    int most;
    uint32_t worst; /* the nearest state with `most` ahead */
    uint32_t cycle; /* the nearest state of a component with an entry inside, or NO_ID */
};

static bool bypasses(const struct tally *tally, uint32_t edge)
{
    const unsigned label = tally->graph->label[edge];

    return (label & EDGE_ENTERS) && (int)(label & EDGE_ACTOR) != tally->victim;
}

static void visit(void *context, const struct component *component)
{
    struct tally *tally = context;
    const struct graph *graph = tally->graph;
    int ahead = 0;

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t target = graph->target[edge];
            const int through = tally->ahead[target] + bypasses(tally, edge);

            if (component->of[target] != component->of[state])
                ahead = through > ahead && through <= UINT16_MAX ? through : ahead;
            else if (bypasses(tally, edge) && component->first < tally->cycle)
                tally->cycle = component->first;
        }
    }
    for (size_t i = 0; i < component->count; i++)
        tally->ahead[component->members[i]] = (uint16_t)ahead;
    if (ahead > tally->most || (ahead == tally->most && component->first < tally->worst)) {
        tally->most = ahead;
        tally->worst = component->first;
    }
}

/* A shared write makes a worker known, and so does arriving at a semaphore or a mutex. */
static bool is_known(const struct search *search, uint32_t id, int worker)
{
    const struct space *space = &search->space;
    const struct local *local = search_local(search, id, worker);

    if (local->announced || local->phase != PHASE_TRYING)
        return local->announced;

    const struct op_info *info = op_info(local->op.kind);
    return info->may_block && info->writes &&
           (space->model.rules.queues == QUEUES_WEAK ||
            model_has_begun(&space->model,
                            intern_get(&space->memories, search_state(search, id)->memory),
                            worker));
}

static bool allows_any_bypass(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct tally *tally = context;

    (void)state;
    *gains = bypasses(tally, edge);
    return tally->within[tally->graph->target[edge]];
}

static bool allows_no_loss(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct tally *tally = context;

    return allows_any_bypass(context, state, edge, gains) &&
           tally->ahead[tally->graph->target[edge]] + *gains == tally->ahead[state];
}

static bool allows_own_entry(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct tally *tally = context;

    (void)state;
    *gains = (tally->graph->label[edge] & EDGE_ENTERS) != 0;
    return !bypasses(tally, edge);
}

static bool make_witness(struct analysis *analysis, const struct tally *tally, struct error *error)
{
    struct witness *witness = &analysis->result->worst_bypass;
    const bool endless = tally->cycle != NO_ID;
    uint32_t state = endless ? tally->cycle : tally->worst;
    struct path path = {0};
    bool found;

    schedule_free(&witness->schedule);
    witness->found = true;
    analysis->result->most_bypass = endless ? UNBOUNDED : tally->most;
    analysis->result->bypassed = tally->victim;
    if (!search_lead_in(analysis->search, state, &witness->schedule, error))
        return false;
    witness->schedule.loops = endless;
    witness->schedule.loop_start = witness->schedule.count;

    for (int i = 0; !endless && i < tally->most; i++)
        (void)graph_seek(tally->graph, &(struct path_query){allows_no_loss, tally, 1, NO_ID, 0},
                         &state, &path, &found, error);

    const struct path_query last = {endless ? allows_any_bypass : allows_own_entry, tally, 1,
                                    endless ? state : NO_ID, 0};
    (void)graph_seek(tally->graph, &last, &state, &path, &found, error);
    return search_spell(analysis->search, &path, &witness->schedule, error);
}

static bool measure(struct analysis *analysis, int victim, struct error *error)
{
    const struct graph *graph = &analysis->search->graph;
    const struct exploration *result = analysis->result;
    struct tally tally = {
        graph, victim, analysis->within, allocate(graph->count, sizeof(uint16_t), error), 0,
        NO_ID, NO_ID};

    for (uint32_t state = 0; state < graph->count; state++)
        analysis->within[state] = is_known(analysis->search, state, victim);

    bool ok = tally.ahead && graph_components(graph, analysis->within, 0, visit, &tally, error);
    if (ok && (tally.cycle != NO_ID || tally.most > result->most_bypass))
        ok = make_witness(analysis, &tally, error);
    free(tally.ahead);
    return ok;
}

bool find_worst_bypass(struct analysis *analysis, struct error *error)
{
    const struct exploration *result = analysis->result;

    for (int worker = 0; worker < workload_workers(&result->workload); worker++) {
        if (result->most_bypass == UNBOUNDED ||
            !search_may_go_on(analysis->search, "measuring bypass"))
            break;
        if (!measure(analysis, worker, error))
            return false;
    }
    return true;
}
