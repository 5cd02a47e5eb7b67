/* Tasks that are stuck, and states that nothing comes of.
 *
 * A spin loop is a cycle, so these questions are about components and not about single states. A
 * task can finish from a component if it does so on one of the component's edges, or can finish
 * from a component that those lead to. */
#include "base/heap.h"
#include "explore/symmetry.h"

#include <limits.h>
#include <string.h>

static size_t set_size(const struct analysis *analysis)
{
    return (analysis->tasks + CHAR_BIT - 1) / CHAR_BIT;
}

static uint8_t *finishers(const struct analysis *analysis, uint32_t state)
{
    return &analysis->can_finish[state * set_size(analysis)];
}

static bool has(const uint8_t set[], int task)
{
    return set[task / CHAR_BIT] >> task % CHAR_BIT & 1;
}

static void add(uint8_t set[], int task)
{
    set[task / CHAR_BIT] |= (uint8_t)(1 << task % CHAR_BIT);
}

bool task_is_stuck(const struct analysis *analysis, uint32_t state, int task)
{
    return (analysis_status(analysis, state)[task] & TASK_BUSY) &&
           !has(finishers(analysis, state), task);
}

static bool anyone_is_stuck(const struct analysis *analysis, uint32_t state)
{
    for (size_t task = 0; task < analysis->tasks; task++)
        if (task_is_stuck(analysis, state, (int)task))
            return true;
    return false;
}

/* Add the orbits of the tasks that can finish once an edge has left the component. */
static void add_beyond(const struct orbits *orbits, uint32_t state, uint32_t edge, uint8_t set[])
{
    const struct analysis *analysis = orbits->analysis;
    const uint8_t *const beyond = finishers(analysis, analysis->graph->target[edge]);

    if (!orbits->names) {
        for (size_t byte = 0; byte < set_size(analysis); byte++)
            set[byte] |= beyond[byte];
        return;
    }

    const uint8_t *const to = edge_renaming(analysis->search, edge);
    for (int task = 0; (size_t)task < analysis->tasks; task++)
        if (has(beyond, to[task]))
            add(set, orbit_of(orbits, state, task));
}

/* From the set of orbits that the first member holds, to a set of tasks for each member. */
static void orbits_to_tasks(const struct orbits *orbits, const struct component *component)
{
    const struct analysis *analysis = orbits->analysis;
    const size_t size = set_size(analysis);
    uint8_t *const first = finishers(analysis, component->first);
    uint8_t set[MAX_RENAMED_TASKS / CHAR_BIT];

    if (!orbits->names) {
        for (size_t i = 0; i < component->count; i++)
            for (size_t byte = 0; byte < size; byte++)
                finishers(analysis, component->members[i])[byte] = first[byte];
        return;
    }
    memcpy(set, first, size);
    memset(first, 0, size);
    for (size_t i = 0; i < component->count; i++)
        for (int task = 0; (size_t)task < analysis->tasks; task++)
            if (has(set, orbit_of(orbits, component->members[i], task)))
                add(finishers(analysis, component->members[i]), task);
}

static void visit_for_deadlock(void *context, const struct component *component)
{
    struct orbits *orbits = context;
    const struct analysis *analysis = orbits->analysis;
    const struct graph *graph = analysis->graph;
    uint8_t *const set = finishers(analysis, component->first);
    bool exits = false, must_go_on = false;

    orbits_find(orbits, component, EDGE_SPURIOUS);
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t target = graph->target[edge], label = graph->label[edge];

            if (label & EDGE_FINISHES)
                add(set, orbit_of(orbits, state, edge_task(label)));
            if ((label & EDGE_SPURIOUS) || component->of[target] == component->of[state])
                continue;
            exits = true;
            must_go_on |= !(label & EDGE_IDLE) || (label & EDGE_JOINED);
            add_beyond(orbits, state, edge, set);
        }
    }
    orbits_to_tasks(orbits, component);

    /* A task that never finishes is busy in all of a component, or in none of it. */
    const uint8_t flags =
        (uint8_t)((exits ? 0 : STATE_AT_END) |
                  (!must_go_on && anyone_is_stuck(analysis, component->first) ? STATE_DEADLOCKED
                                                                              : 0));
    for (size_t i = 0; i < component->count; i++)
        analysis->flags[component->members[i]] = flags;
}

#define NOT_AT_REST (EDGE_SPURIOUS | EDGE_IDLE | EDGE_WORK)

static void visit_for_rest(void *context, const struct component *component)
{
    struct analysis *analysis = context;
    const struct graph *graph = analysis->graph;

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++)
            if (!(graph->label[edge] & NOT_AT_REST) &&
                component->of[graph->target[edge]] != component->of[state])
                return;
    }
    for (size_t i = 0; i < component->count; i++)
        analysis->flags[component->members[i]] |= STATE_AT_REST;
}

bool find_stuck(struct analysis *analysis, bool wants_rest, struct error *error)
{
    const struct graph *graph = analysis->graph;

    analysis->flags = allocate(graph->count, sizeof *analysis->flags, error);
    analysis->can_finish = allocate(graph->count, set_size(analysis), error);
    if (!analysis->flags || !analysis->can_finish)
        return false;
    /* Where the search has not been, anything may happen. */
    memset(finishers(analysis, graph->expanded), UCHAR_MAX,
           (graph->count - graph->expanded) * set_size(analysis));

    struct orbits orbits;
    const bool ok =
        orbits_open(&orbits, analysis, error) &&
        graph_components(graph, NULL, EDGE_SPURIOUS, visit_for_deadlock, &orbits, error);

    orbits_close(&orbits);
    return ok && (!wants_rest ||
                  graph_components(graph, NULL, NOT_AT_REST, visit_for_rest, analysis, error));
}
