#include "explore/symmetry.h"

#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

struct identities identities_at_start(void)
{
    struct identities identities;

    for (size_t task = 0; task < MAX_RENAMED_TASKS; task++)
        identities.of[task] = (uint8_t)task;
    return identities;
}

void identities_follow(struct identities *identities, const struct search *search, struct hop hop)
{
    const struct identities before = *identities;

    if (hop_is_swap(hop)) {
        const uint32_t task = hop.edge - FIRST_SWAP;

        identities->of[task] = before.of[task - 1];
        identities->of[task - 1] = before.of[task];
    } else if (search->graph.renaming) {
        const uint8_t *const to = edge_renaming(search, hop.edge);

        for (int task = 0; task < search->system->tasks; task++)
            identities->of[to[task]] = before.of[task];
    }
}

static bool all_are_back(const struct analysis *analysis, uint32_t entry,
                         const struct identities *identities)
{
    for (int task = 0; (size_t)task < analysis->tasks; task++)
        if (first_twin(analysis, entry, identities->of[task]) != first_twin(analysis, entry, task))
            return false;
    return true;
}

bool path_close_loop(const struct analysis *analysis, uint32_t entry, struct path *path,
                     struct error *error)
{
    const size_t end = path->count;
    struct identities identities = identities_at_start();

    while (analysis->graph->renaming) {
        for (size_t i = path->loop_start; i < end; i++)
            identities_follow(&identities, analysis->search, path->hops[i]);
        if (all_are_back(analysis, entry, &identities))
            break;
        for (size_t i = path->loop_start; i < end; i++)
            if (!path_add(path, path->hops[i].state, path->hops[i].edge, error))
                return false;
    }
    return true;
}

bool task_is_able(const struct analysis *analysis, uint32_t state, int task)
{
    const struct graph *graph = analysis->graph;

    task = first_twin(analysis, state, task);
    for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++)
        if (edge_is_forced(graph->label[edge]) && edge_task(graph->label[edge]) == task)
            return true;
    return false;
}

/* A pair's bits are where the task now stands, or this once it has moved. */
#define MOVED UINT64_MAX

static bool offer_swaps(const struct analysis *analysis, struct pair_search *pairs, uint32_t id,
                        struct error *error)
{
    const struct pair at = pair_search_get(pairs, id);
    const uint8_t *const status = analysis_status(analysis, (uint32_t)at.state);
    const uint32_t task = (uint32_t)at.bits;

    return (!(status[task] & TASK_TWIN) ||
            pair_search_offer(pairs, (struct pair){task - 1, at.state}, id, FIRST_SWAP + task,
                              error)) &&
           (task + 1 == analysis->tasks || !(status[task + 1] & TASK_TWIN) ||
            pair_search_offer(pairs, (struct pair){task + 1, at.state}, id, FIRST_SWAP + task + 1,
                              error));
}

bool path_to_move_of(const struct analysis *analysis, unsigned skipped, int task, bool or_rests,
                     uint32_t *state, struct path *path, struct error *error)
{
    const struct graph *graph = analysis->graph;
    struct pair_search pairs;
    bool ok = pair_search_open(&pairs, (struct pair){(uint64_t)task, *state}, error);
    uint32_t id = 0;

    for (; ok && id < pairs.pairs.count; id++) {
        const struct pair at = pair_search_get(&pairs, id);

        *state = (uint32_t)at.state;
        if (at.bits == MOVED || (or_rests && !task_is_able(analysis, *state, (int)at.bits)))
            break;
        ok = offer_swaps(analysis, &pairs, id, error);
        for (uint32_t edge = graph->first_edge[*state]; ok && edge < graph->first_edge[*state + 1];
             edge++) {
            const uint32_t target = graph->target[edge];
            const uint64_t bits = edge_task(graph->label[edge]) == (int)at.bits
                                      ? MOVED
                                      : edge_renaming(analysis->search, edge)[at.bits];

            if (target < graph->expanded && analysis->within[target] &&
                !(graph->label[edge] & skipped))
                ok = pair_search_offer(&pairs, (struct pair){bits, target}, id, edge, error);
        }
    }
    ok = ok && (id < pairs.pairs.count ? pair_search_trace(&pairs, id, path, error)
                                       : error_failed(error, "a fair loop has no move of a task"));
    pair_search_close(&pairs);
    return ok;
}

bool orbits_open(struct orbits *orbits, const struct analysis *analysis, struct error *error)
{
    *orbits = (struct orbits){.analysis = analysis};
    if (analysis->graph->renaming)
        orbits->names = allocate(analysis->graph->count, analysis->tasks, error);
    return !analysis->graph->renaming || orbits->names;
}

void orbits_close(struct orbits *orbits)
{
    free(orbits->names);
    orbits->names = NULL;
}

static void join(struct orbits *orbits, uint8_t a, uint8_t b)
{
    const uint8_t kept = orbits->of[a], dropped = orbits->of[b];

    for (size_t task = 0; kept != dropped && task < orbits->analysis->tasks; task++)
        if (orbits->of[task] == dropped)
            orbits->of[task] = kept;
}

/* The first edge into a state names its tasks. Any other may show that two names are one orbit. */
void orbits_find(struct orbits *orbits, const struct component *component, unsigned skipped)
{
    const struct analysis *analysis = orbits->analysis;
    const struct graph *graph = analysis->graph;
    const size_t tasks = analysis->tasks;

    if (!orbits->names)
        return;
    for (size_t i = 1; i < component->count; i++)
        orbits->names[component->members[i] * tasks] = UINT8_MAX;
    for (size_t task = 0; task < tasks; task++)
        orbits->names[component->members[0] * tasks + task] = orbits->of[task] = (uint8_t)task;

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];
        const uint8_t *const names = &orbits->names[state * tasks];

        for (size_t task = 1; task < tasks; task++)
            if (analysis_status(analysis, state)[task] & TASK_TWIN)
                join(orbits, names[task - 1], names[task]);
        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            if ((graph->label[edge] & skipped) ||
                component->of[graph->target[edge]] != component->of[state])
                continue;

            const uint8_t *const to = edge_renaming(analysis->search, edge);
            uint8_t *const next = &orbits->names[graph->target[edge] * tasks];
            const bool named = next[0] != UINT8_MAX;

            for (size_t task = 0; task < tasks; task++) {
                if (named)
                    join(orbits, names[task], next[to[task]]);
                else
                    next[to[task]] = names[task];
            }
        }
    }
}
