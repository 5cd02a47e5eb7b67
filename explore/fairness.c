/* Fair loops, which show a livelock or starvation.
 *
 * A run can stay for ever only in a strongly connected component. That is weakly fair if each task
 * moves inside it, or is unable to move somewhere in it. It is strongly fair if each task that is
 * able to move anywhere in it does move inside it. Where one does not, a part of the component may
 * still be fair: drop the states in which that task is able to move, and look again. (This is the
 * algorithm of Emerson and Lei.) */
#include "base/heap.h"
#include "explore/analysis.h"

#include <stdlib.h>
#include <string.h>

enum {
    EFFORT = 500000, /* for the very shortest loop; past that, a short one will do */
    MOST_BITS = 64,
};

struct finder {
    const struct graph *graph;
    struct loop_query query;
    bool *within;
    uint32_t entry; /* the nearest state of any fair component */
    bool split;     /* this pass has left a part of some component */

    /* For each task, in the component that is being visited. */
    struct task_count {
        bool moves;
        uint32_t able_in; /* how many states */
    } * counts;
    size_t tasks;

    /* The tasks that the loop in the making must be fair to. */
    int *owed;
    size_t owed_count;
};

/* Fairness never forces a spurious move, or an idle task to come back. */
static bool is_forced(uint32_t label)
{
    return !(label & (EDGE_IDLE | EDGE_SPURIOUS));
}

static bool may_take(const struct finder *finder, uint32_t label)
{
    return !(label & EDGE_SPURIOUS) &&
           !((label & finder->query.headway) &&
             (finder->query.task == ANY_TASK || finder->query.task == edge_task(label)));
}

static bool is_able(const struct graph *graph, uint32_t state, int task)
{
    for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++)
        if (is_forced(graph->label[edge]) && edge_task(graph->label[edge]) == task)
            return true;
    return false;
}

static void count_moves(struct finder *finder, const struct component *component)
{
    const struct graph *graph = finder->graph;

    memset(finder->counts, 0, finder->tasks * sizeof *finder->counts);
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];
        int counted = ANY_TASK; /* a task's moves are next to each other */

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t label = graph->label[edge];
            struct task_count *count = &finder->counts[edge_task(label)];

            count->moves |= component->of[graph->target[edge]] == component->of[state] &&
                            may_take(finder, label);
            if (is_forced(label) && edge_task(label) != counted) {
                counted = edge_task(label);
                count->able_in++;
            }
        }
    }
}

/* Whether a run that keeps coming to this state of the component must leave the component. */
static bool is_unfair(const struct finder *finder, uint32_t state, size_t members)
{
    const struct graph *graph = finder->graph;

    for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++) {
        const struct task_count *count = &finder->counts[edge_task(graph->label[edge])];

        if (is_forced(graph->label[edge]) && !count->moves &&
            (finder->query.fairness == FAIRNESS_STRONG || count->able_in == members))
            return true;
    }
    return false;
}

/* Tarjan's marks are made before the first visit, so `within` is free to change. */
static void visit(void *context, const struct component *component)
{
    struct finder *finder = context;
    const bool matters = component->first <= finder->entry;
    size_t kept = 0;

    if (matters)
        count_moves(finder, component);
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        finder->within[state] = matters && !is_unfair(finder, state, component->count);
        kept += finder->within[state];
    }
    if (kept == component->count)
        finder->entry = component->first;
    else
        finder->split |= kept > 0;
}

static void keep_entry_only(void *context, const struct component *component)
{
    const struct finder *finder = context;

    for (size_t i = 0; i < component->count; i++)
        finder->within[component->members[i]] = component->first == finder->entry;
}

static bool visit_all(struct finder *finder, void (*visitor)(void *, const struct component *),
                      struct error *error)
{
    /* One task's headway must lead out of `within`, so only everyone's need be skipped. */
    const unsigned skipped = finder->query.task == ANY_TASK ? finder->query.headway : 0;

    return graph_components(finder->graph, finder->within, skipped | EDGE_SPURIOUS, visitor, finder,
                            error);
}

/* Some of the tasks that are owed a move, one for each bit of a path query. */
struct debts {
    const struct finder *finder;
    const int *tasks;
    size_t count;
};

static bool allows(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct debts *debts = context;
    const struct finder *finder = debts->finder;
    const struct graph *graph = finder->graph;
    const uint32_t target = graph->target[edge];

    (void)state;
    if (target >= graph->expanded || !finder->within[target] ||
        !may_take(finder, graph->label[edge]))
        return false;
    for (size_t i = 0; i < debts->count; i++)
        if (debts->tasks[i] == edge_task(graph->label[edge]) ||
            (finder->query.fairness == FAIRNESS_WEAK && !is_able(graph, target, debts->tasks[i])))
            *gains |= UINT64_C(1) << i;
    return true;
}

/* Add a way from the entry back to it that is fair to all who are owed a move. */
static bool go_round(const struct finder *finder, struct path *path, struct error *error)
{
    struct debts debts = {finder, finder->owed, finder->owed_count};
    uint32_t state = finder->entry;
    bool found = false;

    if (debts.count < MOST_BITS &&
        !graph_seek(finder->graph,
                    &(struct path_query){allows, &debts, (UINT64_C(1) << debts.count) - 1,
                                         finder->entry, EFFORT},
                    &state, path, &found, error))
        return false;
    if (found)
        return true;
    for (size_t i = 0; i < finder->owed_count; i++) {
        debts = (struct debts){finder, &finder->owed[i], 1};
        if (!graph_seek(finder->graph, &(struct path_query){allows, &debts, 1, NO_ID, 0}, &state,
                        path, &found, error))
            return false;
    }
    return graph_seek(finder->graph, &(struct path_query){allows, &debts, 0, finder->entry, 0},
                      &state, path, &found, error);
}

/* Owe a move to each task that is able to make one in this state. */
static void owe(struct finder *finder, uint32_t state)
{
    for (int task = 0; (size_t)task < finder->tasks; task++) {
        bool owed = false;

        for (size_t i = 0; i < finder->owed_count; i++)
            owed |= finder->owed[i] == task;
        if (!owed && is_able(finder->graph, state, task))
            finder->owed[finder->owed_count++] = task;
    }
}

/* Under strong fairness a loop also owes a move to each task that it makes able on the way. */
static bool make_path(struct finder *finder, struct path *path, struct error *error)
{
    size_t owed_before;

    path->count = 0;
    if (!visit_all(finder, keep_entry_only, error) ||
        !graph_path_to(finder->graph, finder->entry, path, error))
        return false;
    path_begin_loop(path);
    owe(finder, finder->entry);
    do {
        owed_before = finder->owed_count;
        path->count = path->loop_start;
        if (!go_round(finder, path, error))
            return false;
        for (size_t i = path->loop_start; i < path->count; i++)
            if (finder->query.fairness == FAIRNESS_STRONG)
                owe(finder, path->hops[i].state);
    } while (finder->owed_count > owed_before);
    return true;
}

bool find_fair_loop(struct analysis *analysis, struct loop_query query, uint32_t *entry,
                    struct path *path, struct error *error)
{
    struct finder finder = {.graph = analysis->graph,
                            .query = query,
                            .within = analysis->within,
                            .entry = *entry,
                            .split = true,
                            .counts = allocate(analysis->tasks, sizeof *finder.counts, error),
                            .tasks = analysis->tasks,
                            .owed = allocate(analysis->tasks, sizeof *finder.owed, error)};
    bool ok = finder.counts && finder.owed;

    while (ok && finder.split) {
        finder.split = false;
        ok = visit_all(&finder, visit, error);
    }
    if (ok && finder.entry < *entry) {
        *entry = finder.entry;
        ok = make_path(&finder, path, error);
    }
    free(finder.counts);
    free(finder.owed);
    return ok;
}
