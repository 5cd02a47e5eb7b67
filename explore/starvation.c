/* Progress and starvation, under weak fairness.
 *
 * Keep only the states where the victim is trying. A run can stay among them for ever just if one
 * of their components is fair: each actor either moves inside it, or somewhere in it need not move.
 */
#include "explore/analysis.h"

#include <stdlib.h>
#include <string.h>

enum {
    ANYONE = -1,
    EFFORT = 500000, /* for the very shortest loop; past that, a short one will do */
};

struct hunt {
    const struct graph *graph;
    int victim;     /* or ANYONE, for progress */
    uint32_t entry; /* the nearest state of any fair component, or NO_ID */
    bool *within;
};

static bool ends_the_wait(const struct hunt *hunt, unsigned label)
{
    return (label & EDGE_ENTERS) &&
           (hunt->victim == ANYONE || hunt->victim == (int)(label & EDGE_ACTOR));
}

static void visit(void *context, const struct component *component)
{
    struct hunt *hunt = context;
    const struct graph *graph = hunt->graph;
    actor_set neglected = ~(actor_set)0;

    if (component->first > hunt->entry)
        return;
    for (size_t i = 0; i < component->count && neglected; i++) {
        const uint32_t state = component->members[i];

        neglected &= graph_obliged(graph, state);
        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++)
            if (component->of[graph->target[edge]] == component->of[state] &&
                !ends_the_wait(hunt, graph->label[edge]))
                neglected &= ~((actor_set)1 << (graph->label[edge] & EDGE_ACTOR));
    }
    if (!neglected)
        hunt->entry = component->first;
}

static bool run_hunt(struct analysis *analysis, struct hunt *hunt,
                     void (*visitor)(void *, const struct component *), struct error *error)
{
    const struct search *search = analysis->search;

    for (uint32_t state = 0; state < search->graph.count; state++) {
        bool trying = false;

        for (int worker = 0; worker < search->space.model.workers && !trying; worker++)
            trying = (hunt->victim == ANYONE || hunt->victim == worker) &&
                     search_local(search, state, worker)->phase == PHASE_TRYING;
        analysis->within[state] = trying;
    }
    return graph_components(&search->graph, analysis->within,
                            hunt->victim == ANYONE ? EDGE_ENTERS : 0, visitor, hunt, error);
}

/* Narrow `within` to the entry's own component. Tarjan's marks are made by now, so this is safe. */
static void keep_entry_only(void *context, const struct component *component)
{
    const struct hunt *hunt = context;

    for (size_t i = 0; i < component->count; i++)
        hunt->within[component->members[i]] = component->first == hunt->entry;
}

static bool allows(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct hunt *hunt = context;
    const struct graph *graph = hunt->graph;
    const uint32_t target = graph->target[edge];

    (void)state;
    if (target >= graph->expanded || !hunt->within[target] ||
        ends_the_wait(hunt, graph->label[edge]))
        return false;
    *gains = (actor_set)1 << (graph->label[edge] & EDGE_ACTOR) | ~graph_obliged(graph, target);
    return true;
}

/* A fair way round, from the entry back to it. */
static bool find_loop(const struct hunt *hunt, struct path *path, struct error *error)
{
    const actor_set needed = graph_obliged(hunt->graph, hunt->entry);
    struct path_query query = {allows, hunt, needed, hunt->entry, EFFORT};
    uint32_t state = hunt->entry;
    bool found;

    if (!graph_seek(hunt->graph, &query, &state, path, &found, error) || found)
        return found;
    for (actor_set left = needed; left; left &= left - 1) {
        query = (struct path_query){allows, hunt, left & -left, NO_ID, 0};
        if (!graph_seek(hunt->graph, &query, &state, path, &found, error))
            return false;
    }
    query = (struct path_query){allows, hunt, 0, hunt->entry, 0};
    return graph_seek(hunt->graph, &query, &state, path, &found, error);
}

static bool make_witness(struct analysis *analysis, struct hunt *hunt, struct witness *witness,
                         struct error *error)
{
    struct path loop = {0};

    witness->found = true;
    witness->insight.deadlocked = analysis->flags[hunt->entry] & STATE_DEADLOCKED;
    if (!run_hunt(analysis, hunt, keep_entry_only, error) ||
        !search_lead_in(analysis->search, hunt->entry, &witness->schedule, error))
        return false;
    witness->schedule.loops = true;
    witness->schedule.loop_start = witness->schedule.count;
    (void)find_loop(hunt, &loop, error);
    return search_spell(analysis->search, &loop, &witness->schedule, error);
}

static bool judge_property(struct analysis *analysis, size_t property, struct error *error)
{
    const struct workload *workload = &analysis->result->workload;
    const bool progress = workload->properties[property].kind == PROPERTY_PROGRESS;
    struct hunt best = {&analysis->search->graph, ANYONE, NO_ID, analysis->within};

    for (int worker = 0; worker < (progress ? 1 : workload_workers(workload)); worker++) {
        struct hunt hunt = best;

        hunt.victim = progress ? ANYONE : worker;
        if (!progress && !workload_covers(workload, property, worker))
            continue;
        if (!search_may_go_on(analysis->search, "looking for loops"))
            break;
        if (!run_hunt(analysis, &hunt, visit, error))
            return false;
        if (hunt.entry < best.entry)
            best = hunt;
    }
    return best.entry == NO_ID ||
           make_witness(analysis, &best, &analysis->result->counterexamples[property], error);
}

bool find_starvation(struct analysis *analysis, struct error *error)
{
    const struct workload *workload = &analysis->result->workload;
    const property_set liveness = workload_properties(workload, PROPERTY_PROGRESS) |
                                  workload_properties(workload, PROPERTY_NO_STARVATION);

    for (size_t i = 0; i < workload->property_count; i++)
        if ((liveness & PROPERTY_BIT(i)) && !judge_property(analysis, i, error))
            return false;
    return true;
}
