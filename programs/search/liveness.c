/* Whoever is stuck in some state is also stuck in each bottom component that this state leads to,
 * which is a strongly connected component that nothing leads out of. So only those are judged. */
#include "programs/search/liveness.h"

#include "base/heap.h"
#include "explore/analysis.h"
#include "programs/kernel/learned.h"
#include "programs/machine/machine.h"
#include "programs/search/conflicts.h"
#include "programs/search/sample.h"

#include <stdlib.h>
#include <string.h>

/* What can still come after a state. */
enum {
    MAY_END = 1 << 0, /* with no crash */
    MAY_PRINT = 1 << 1,
    MAY_AVOID_DEADLOCK = 1 << 2,
    IS_AN_END = 1 << 3, /* this one is of the state alone */
};

struct judge {
    struct program_search *it;
    const struct graph *graph;
    uint8_t *futures;
    uint32_t *seen; /* for never_waits */
    uint32_t walks;
    uint32_t deadlock;
    uint8_t stuck[MAX_THREADS];
    unsigned skipped;
};

#define FOR_EDGES(edge, graph, state)                                                              \
    for (uint32_t(edge) = (graph)->first_edge[state]; (edge) < (graph)->first_edge[(state) + 1];   \
         (edge)++)

static unsigned flags_of(const struct judge *judge, uint32_t edge)
{
    return footprint_get(judge->it->footprints[edge])->flags;
}

/* Where the thread's first move leads, or NO_ID. */
static uint32_t move_alone(const struct graph *graph, uint32_t state, int thread)
{
    FOR_EDGES(edge, graph, state)
        if (edge_task(graph->label[edge]) == 2 * thread && !(graph->label[edge] & EDGE_SPURIOUS))
            return graph->target[edge];
    return NO_ID;
}

static bool never_waits(struct judge *judge, const struct component *component, int thread)
{
    const uint32_t before = judge->walks;

    for (size_t i = 0; i < component->count; i++) {
        uint32_t state = component->members[i];

        for (judge->walks++; state != NO_ID && judge->seen[state] <= before;
             state = move_alone(judge->graph, state, thread))
            judge->seen[state] = judge->walks;
        if (state != NO_ID && judge->seen[state] == judge->walks)
            return true;
    }
    return false;
}

/* With trusted sleeps, those who go round for ever must not keep the others asleep. */
static void let_time_pass(const struct judge *judge, const struct component *component)
{
    static struct move moves[MAX_PROGRAM_MOVES];

    for (size_t i = 0; i < component->count; i++) {
        program_search_load(judge->it, component->members[i]);

        const size_t now = machine_moves(moves, false);
        for (size_t k = machine_moves(moves, true) > now ? now : 0; k-- > 0;)
            learn_site(kernel->threads[moves[k].worker].site, SITE_POLLS);
    }
}

static enum outcome judge_bottom(struct judge *judge, const struct component *component,
                                 uint8_t stuck[MAX_THREADS])
{
    static struct activities activities;
    const struct graph *const graph = judge->graph;
    unsigned all = 0;

    memset(&activities, 0, sizeof activities);
    for (size_t i = 0; i < component->count; i++) {
        FOR_EDGES(edge, graph, component->members[i]) {
            const int task = edge_task(graph->label[edge]);

            activities.has_alarms |= task_is_alarm(task);
            if (!task_is_alarm(task) && !(graph->label[edge] & EDGE_SPURIOUS)) {
                const code_site read_at = footprint_get(judge->it->footprints[edge])->read_at;

                activities.of[task_thread(task)].moves = true;
                if (read_at)
                    activities.of[task_thread(task)].read_at = read_at;
                all |= activities.of[task_thread(task)].flags |= flags_of(judge, edge);
            }
        }
    }
    for (int thread = 0; thread < MAX_THREADS; thread++)
        activities.of[thread].never_waits =
            activities.of[thread].moves && never_waits(judge, component, thread);
    if (world.trusts_sleep)
        let_time_pass(judge, component);
    program_search_load(judge->it, component->first);

    /* Perhaps it is only the numbers that were not tried that would let someone go on. */
    const enum outcome outcome = stuck_judge(judge->it->findings, &activities, stuck);
    if (outcome != OUTCOME_DEADLOCK || !(all & STEP_DRAWS) || findings_are_due(judge->it->findings))
        return outcome;
    sample_activities(judge->it->findings, &activities);
    program_search_load(judge->it, component->first);
    return stuck_judge(judge->it->findings, &activities, stuck);
}

static void note_output(const struct judge *judge, uint32_t state, bool is_judged)
{
    struct findings *const findings = judge->it->findings;

    if (learned_count != judge->it->learned_count || !output_is_new(findings, is_judged))
        return;
    if (findings_are_due(findings)) {
        findings->limit = "there was no time to judge every output";
        return;
    }

    struct schedule schedule = program_search_way_to(judge->it, state);
    program_search_load(judge->it, state);
    output_add(findings, &schedule, is_judged, true);
    schedule_free(&schedule);
}

static uint8_t future_of_bottom(struct judge *judge, const struct component *component)
{
    uint8_t stuck[MAX_THREADS];
    const enum outcome outcome = judge_bottom(judge, component, stuck);

    if (outcome != OUTCOME_HALTED && outcome != OUTCOME_GOES_ON)
        note_output(judge, component->first, outcome != OUTCOME_DEADLOCK);
    if (outcome == OUTCOME_DEADLOCK && component->first < judge->deadlock) {
        judge->deadlock = component->first;
        memcpy(judge->stuck, stuck, sizeof stuck);
    }
    judge->it->findings->goes_on |= outcome == OUTCOME_GOES_ON;
    return outcome == OUTCOME_DEADLOCK  ? IS_AN_END
           : outcome == OUTCOME_GOES_ON ? MAY_AVOID_DEADLOCK
           : outcome == OUTCOME_HALTED  ? MAY_AVOID_DEADLOCK | IS_AN_END
                                        : MAY_AVOID_DEADLOCK | IS_AN_END | MAY_END;
}

static void visit_for_futures(void *context, const struct component *component)
{
    struct judge *const judge = context;
    const struct graph *const graph = judge->graph;
    unsigned future = 0;
    bool is_bottom = true;

    for (size_t i = 0; i < component->count; i++) {
        FOR_EDGES(edge, graph, component->members[i]) {
            const uint32_t target = graph->target[edge];

            if (graph->label[edge] & EDGE_SPURIOUS)
                continue;
            future |= graph->label[edge] & EDGE_PRINTS ? MAY_PRINT : 0;
            if (target < graph->expanded &&
                component->of[target] == component->of[component->first])
                continue;
            is_bottom = false;
            future |= judge->futures[target] &
                      ~(IS_AN_END | (flags_of(judge, edge) & STEP_CRASHES ? MAY_END : 0U));
        }
    }
    if (is_bottom)
        future |= future_of_bottom(judge, component);
    for (size_t i = 0; i < component->count; i++)
        judge->futures[component->members[i]] = (uint8_t)future;
}

/* In a merged step a lock is taken and given back at once. So a thread may seem able to move again
 * and again, where two others could in truth take turns to keep it waiting. */
static void visit_for_fairness(void *context, const struct component *component)
{
    const struct judge *const judge = context;
    const struct graph *const graph = judge->graph;
    int first_task = ANY_TASK;
    bool has_two = false;

    for (int pass = 0; pass < 1 + has_two; pass++) {
        for (size_t i = 0; i < component->count; i++) {
            FOR_EDGES(edge, graph, component->members[i]) {
                if ((graph->label[edge] & judge->skipped) ||
                    graph->target[edge] >= graph->expanded ||
                    component->of[graph->target[edge]] != component->of[component->first])
                    continue;
                first_task = first_task == ANY_TASK ? edge_task(graph->label[edge]) : first_task;
                has_two |= edge_task(graph->label[edge]) != first_task;
                if (pass == 1)
                    split_releases(footprint_get(judge->it->footprints[edge]));
            }
        }
    }
}

static void select_states(const struct judge *judge, bool within[], unsigned needed)
{
    for (uint32_t state = 0; state < judge->graph->count; state++)
        within[state] = (judge->futures[state] & (needed | IS_AN_END)) == needed;
}

static void look_for_livelock(struct judge *judge)
{
    struct findings *const findings = judge->it->findings;
    const unsigned needed = MAY_AVOID_DEADLOCK | (findings->can_end ? 0 : MAY_PRINT);
    const struct loop_query query = {
        FAIRNESS_STRONG, EDGE_IS_LUCKY | (findings->can_end ? 0 : EDGE_PRINTS), ANY_TASK};
    struct analysis analysis;
    struct schedule schedule = {0};
    struct path path = {0};
    uint32_t entry = NO_ID;

    if (analysis_open(&analysis, &judge->it->search, findings->error)) {
        select_states(judge, analysis.within, needed);
        if (find_fair_loop(&analysis, query, &entry, &path, findings->error) && entry != NO_ID) {
            program_search_add_path(judge->it, &path, &schedule);
            finding_set(findings, &findings->of[NO_LIVELOCK], &schedule, true);
        } else {
            select_states(judge, analysis.within, needed);
            judge->skipped = query.headway | EDGE_SPURIOUS;
            (void)graph_components(judge->graph, analysis.within, judge->skipped,
                                   visit_for_fairness, judge, findings->error);
        }
    }
    analysis_close(&analysis);
    path_free(&path);
    schedule_free(&schedule);
}

static void judge_graph(struct judge *judge)
{
    struct findings *const findings = judge->it->findings;
    struct finding *const deadlock = &findings->of[NO_DEADLOCK];
    const struct graph *const graph = judge->graph;

    memset(judge->futures + graph->expanded, MAY_AVOID_DEADLOCK, graph->count - graph->expanded);
    findings->goes_on = false;
    if (!graph_components(graph, NULL, EDGE_SPURIOUS, visit_for_futures, judge, findings->error) ||
        learned_count != judge->it->learned_count)
        return;
    findings->can_end |= (judge->futures[0] & MAY_END) != 0;
    findings->can_print = judge->futures[0] & MAY_PRINT;
    findings->must_deadlock = !(judge->futures[0] & MAY_AVOID_DEADLOCK);
    if (judge->deadlock != NO_ID && finding_is_wanted(deadlock, true)) {
        struct schedule schedule = program_search_way_to(judge->it, judge->deadlock);

        finding_set(findings, deadlock, &schedule, true);
        memcpy(deadlock->stuck, judge->stuck, sizeof judge->stuck);
        schedule_free(&schedule);
    }
    if (!findings->of[NO_LIVELOCK].is_found)
        look_for_livelock(judge);
}

void liveness_judge(struct program_search *it)
{
    const struct graph *const graph = &it->search.graph;
    struct judge judge = {
        it, graph, allocate(graph->count, sizeof *judge.futures, it->findings->error),
        allocate(graph->count, sizeof *judge.seen, it->findings->error), .deadlock = NO_ID};

    if (judge.futures && judge.seen)
        judge_graph(&judge);
    free(judge.futures);
    free(judge.seen);
}
