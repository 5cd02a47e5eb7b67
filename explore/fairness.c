/* Fair loops, which show a livelock or starvation.
 *
 * A run can stay for ever only in a strongly connected component. That is weakly fair if each task
 * moves inside it, or is unable to move somewhere in it. It is strongly fair if each task that is
 * able to move anywhere in it does move inside it. Where one does not, a part of the component may
 * still be fair: drop the states in which that task is able to move, and look again. (This is the
 * algorithm of Emerson and Lei.) With symmetry, the same is asked of each orbit of tasks. */
#include "base/heap.h"
#include "explore/symmetry.h"

#include <stdlib.h>
#include <string.h>

enum {
    EFFORT = 500000, /* for the very shortest loop; past that, a short one will do */
    MOST_BITS = 64,
};

struct finder {
    const struct analysis *analysis;
    const struct graph *graph;
    struct loop_query query;
    bool *within;
    uint32_t entry; /* the nearest state of any fair component */
    bool split;     /* this pass has left a part of some component */

    /* For each orbit of the component that is being visited. */
    struct orbits orbits;
    struct task_count {
        bool moves;
        size_t unable_in; /* how many states, added up over its tasks */
    } * counts;
    size_t tasks;

    /* The tasks that the loop in the making must be fair to. */
    int *owed;
    size_t owed_count;
    uint32_t end; /* with symmetry: where it has got to */
};

static bool may_take(const struct finder *finder, uint32_t label)
{
    return !(label & EDGE_SPURIOUS) &&
           !((label & finder->query.headway) &&
             (finder->query.task == ANY_TASK || finder->query.task == edge_task(label)));
}

/* One task's headway must lead out of `within`, so only everyone's need be skipped. */
static unsigned skipped_by(const struct finder *finder)
{
    return (finder->query.task == ANY_TASK ? finder->query.headway : 0) | EDGE_SPURIOUS;
}

/* A task, and the twins that it moves for. */
static unsigned with_twins(const struct finder *finder, uint32_t state, int task)
{
    const uint8_t *const status = analysis_status(finder->analysis, state);
    size_t end = (size_t)task + 1;

    while (finder->graph->renaming && end < finder->tasks && (status[end] & TASK_TWIN))
        end++;
    return (unsigned)end - (unsigned)task;
}

static void count_moves(struct finder *finder, const struct component *component)
{
    const struct graph *graph = finder->graph;

    orbits_find(&finder->orbits, component, skipped_by(finder));
    memset(finder->counts, 0, finder->tasks * sizeof *finder->counts);
    for (int task = 0; (size_t)task < finder->tasks; task++)
        finder->counts[orbit_of(&finder->orbits, component->first, task)].unable_in +=
            component->count;
    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];
        int counted = ANY_TASK; /* a task's moves are next to each other */

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t label = graph->label[edge];
            struct task_count *count =
                &finder->counts[orbit_of(&finder->orbits, state, edge_task(label))];

            count->moves |= component->of[graph->target[edge]] == component->of[state] &&
                            may_take(finder, label);
            if (edge_is_forced(label) && edge_task(label) != counted) {
                counted = edge_task(label);
                count->unable_in -= with_twins(finder, state, counted);
            }
        }
    }
}

/* Whether a run that keeps coming to this state of the component must leave the component. */
static bool is_unfair(const struct finder *finder, uint32_t state)
{
    const struct graph *graph = finder->graph;

    for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++) {
        const struct task_count *count =
            &finder->counts[orbit_of(&finder->orbits, state, edge_task(graph->label[edge]))];

        if (edge_is_forced(graph->label[edge]) && !count->moves &&
            (finder->query.fairness == FAIRNESS_STRONG || count->unable_in == 0))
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

        finder->within[state] = matters && !is_unfair(finder, state);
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
    return graph_components(finder->graph, finder->within, skipped_by(finder), visitor, finder,
                            error);
}

/* Some of the tasks that are owed a move, one for each bit of a path query. */
struct obligations {
    const struct finder *finder;
    const int *tasks;
    size_t count;
};

static bool allows(const void *context, uint32_t state, uint32_t edge, uint64_t *gains)
{
    const struct obligations *obligations = context;
    const struct finder *finder = obligations->finder;
    const struct graph *graph = finder->graph;
    const uint32_t target = graph->target[edge];

    (void)state;
    if (target >= graph->expanded || !finder->within[target] ||
        !may_take(finder, graph->label[edge]))
        return false;
    for (size_t i = 0; i < obligations->count; i++)
        if (obligations->tasks[i] == edge_task(graph->label[edge]) ||
            (finder->query.fairness == FAIRNESS_WEAK &&
             !task_is_able(finder->analysis, target, obligations->tasks[i])))
            *gains |= UINT64_C(1) << i;
    return true;
}

/* Add a way from the entry back to it that is fair to all who are owed a move. */
static bool go_round(const struct finder *finder, struct path *path, struct error *error)
{
    struct obligations obligations = {finder, finder->owed, finder->owed_count};
    uint32_t state = finder->entry;
    bool found = false;

    if (obligations.count < MOST_BITS &&
        !graph_seek(finder->graph,
                    &(struct path_query){allows, &obligations,
                                         (UINT64_C(1) << obligations.count) - 1, finder->entry,
                                         EFFORT},
                    &state, path, &found, error))
        return false;
    if (found)
        return true;
    for (size_t i = 0; i < finder->owed_count; i++) {
        obligations = (struct obligations){finder, &finder->owed[i], 1};
        if (!graph_seek(finder->graph, &(struct path_query){allows, &obligations, 1, NO_ID, 0},
                        &state, path, &found, error))
            return false;
    }
    return graph_seek(finder->graph,
                      &(struct path_query){allows, &obligations, 0, finder->entry, 0}, &state, path,
                      &found, error);
}

/* Owe a move to each task that is able to make one in this state. */
static void owe(struct finder *finder, uint32_t state)
{
    for (int task = 0; (size_t)task < finder->tasks; task++) {
        bool owed = false;

        for (size_t i = 0; i < finder->owed_count; i++)
            owed |= finder->owed[i] == task;
        if (!owed && task_is_able(finder->analysis, state, task))
            finder->owed[finder->owed_count++] = task;
    }
}

/* The tasks, by their numbers at the entry, to which the loop so far has not been fair. Sets `now`
 * to who is who at its end. */
static uint64_t still_owed(const struct finder *finder, const struct path *path,
                           struct identities *now)
{
    uint64_t ever_able = 0, always_able = UINT64_MAX, moved = 0;

    *now = identities_at_start();
    for (size_t i = path->loop_start;; i++) {
        const bool ends = i == path->count;
        const uint32_t state = ends ? finder->end : path->hops[i].state;
        uint64_t able = 0;

        for (int task = 0; (size_t)task < finder->tasks; task++)
            able |= (uint64_t)task_is_able(finder->analysis, state, task) << now->of[task];
        ever_able |= able;
        always_able &= able;
        if (ends)
            return (finder->query.fairness == FAIRNESS_STRONG ? ever_able : always_able) & ~moved;
        if (!hop_is_swap(path->hops[i]))
            moved |= UINT64_C(1) << now->of[edge_task(finder->graph->label[path->hops[i].edge])];
        identities_follow(now, finder->analysis->search, path->hops[i]);
    }
}

/* With symmetry: be fair to one task after another, and then go back to the entry. */
static bool go_round_renamed(struct finder *finder, struct path *path, struct error *error)
{
    const struct path_query back = {allows, &(struct obligations){.finder = finder}, 0,
                                    finder->entry, 0};
    bool ok = true, found;

    for (finder->end = finder->entry; ok;) {
        struct identities now;
        const uint64_t owed = still_owed(finder, path, &now);
        int task = 0;

        if (!owed && finder->end == finder->entry)
            return path_close_loop(finder->analysis, finder->entry, path, error);
        while (owed && !(owed >> now.of[task] & 1))
            task++;
        ok = owed ? path_to_move_of(finder->analysis, skipped_by(finder), task,
                                    finder->query.fairness == FAIRNESS_WEAK, &finder->end, path,
                                    error)
                  : graph_seek(finder->graph, &back, &finder->end, path, &found, error);
    }
    return false;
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
    if (finder->graph->renaming)
        return go_round_renamed(finder, path, error);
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
    struct finder finder = {.analysis = analysis,
                            .graph = analysis->graph,
                            .query = query,
                            .within = analysis->within,
                            .entry = *entry,
                            .split = true,
                            .counts = allocate(analysis->tasks, sizeof *finder.counts, error),
                            .tasks = analysis->tasks,
                            .owed = allocate(analysis->tasks, sizeof *finder.owed, error)};
    bool ok = finder.counts && finder.owed && orbits_open(&finder.orbits, analysis, error);

    while (ok && finder.split) {
        finder.split = false;
        ok = visit_all(&finder, visit, error);
    }
    if (ok && finder.entry < *entry) {
        *entry = finder.entry;
        ok = make_path(&finder, path, error);
    }
    orbits_close(&finder.orbits);
    free(finder.counts);
    free(finder.owed);
    return ok;
}
