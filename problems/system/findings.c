#include "problems/system/findings.h"

#include "base/heap.h"
#include "explore/symmetry.h"
#include "problems/system/waiting.h"

#include <stdlib.h>
#include <string.h>

struct reader {
    const struct findings *findings;
    struct exploration *result;
    const struct workload *workload;
    struct space *space;
    struct search *search;
    struct analysis analysis;
    bool bypass_is_bounded; /* in this graph, for each worker that is followed */
    struct error *error;
};

property_set findings_broken(const struct findings *findings)
{
    const struct exploration *result = findings->result;
    property_set broken = 0;

    for (size_t i = 0; i < result->workload.property_count; i++)
        if (result->counterexamples[i].found)
            broken |= PROPERTY_BIT(i);
    return broken & ~workload_properties(&result->workload, PROPERTY_POSSIBLE) &
           ~result->workload.inapplicable;
}

static const struct state *state_of(const struct reader *reader, uint32_t id)
{
    return search_state(reader->search, id);
}

/* Make a witness of a path, and free the path. `insight` is of the state at its end. A path to a
 * `breach` ends with the step that made it. */
static bool make_witness(const struct reader *reader, struct path *path, struct insight insight,
                         bool breach, struct witness *witness)
{
    struct identities identities = identities_at_start();
    bool ok = reader->error->kind == ERROR_NONE;

    schedule_free(&witness->schedule);
    *witness = (struct witness){.found = true,
                                .schedule.loops = path->loops,
                                .insight = insight,
                                .rounds = reader->findings->rounds};
    for (size_t i = 0; ok && i < path->count; i++) {
        const struct hop hop = path->hops[i];

        ok = hop_is_swap(hop) ||
             space_add_steps(reader->space, state_of(reader, hop.state),
                             search_nth(reader->search, hop), identities.of,
                             !breach || i + 1 < path->count, &witness->schedule, reader->error);
        identities_follow(&identities, reader->search, hop);
        if (i < path->loop_start)
            witness->schedule.loop_start = witness->schedule.count;
    }
    witness->insight.stuck = (worker_set)renamed_set(insight.stuck, 0, identities.of);
    path_free(path);
    return ok;
}

/* What the judge objected to during the search. */
static bool add_breaches(const struct reader *reader)
{
    for (property_set left = reader->search->broken; left; left &= left - 1) {
        struct witness *witness = &reader->result->counterexamples[__builtin_ctz(left)];
        struct path path = {0};

        if (witness->found)
            continue;
        (void)search_path_to_breach(reader->search, __builtin_ctz(left), &path, reader->error);
        if (!make_witness(reader, &path, (struct insight){0}, true, witness))
            return false;
    }
    return true;
}

static void count_most_inside(const struct reader *reader)
{
    for (uint32_t id = 0; id < reader->search->graph.count; id++) {
        int inside = 0;

        for (int worker = 0; worker < reader->space->model.workers; worker++)
            inside +=
                space_local(reader->space, state_of(reader, id), worker)->phase == PHASE_INSIDE;
        if (inside > reader->result->most_inside)
            reader->result->most_inside = inside;
    }
}

static struct insight insight_of(const struct reader *reader, uint32_t id)
{
    const unsigned flags = reader->analysis.flags[id];
    struct insight insight = {.deadlocked = flags & STATE_DEADLOCKED,
                              .at_rest = flags & STATE_AT_REST,
                              .at_end = flags & STATE_AT_END};

    for (int worker = 0; insight.deadlocked && worker < reader->space->model.workers; worker++)
        if (task_is_stuck(&reader->analysis, id, worker))
            insight.stuck |= WORKER_BIT(worker);
    return insight;
}

static bool add_outcome(const struct reader *reader, const void *judge)
{
    struct exploration *result = reader->result;
    char text[SENTENCE_SIZE] = "";
    size_t place = 0;

    result->workload.judge.outcome(&result->workload, judge, text);
    while (place < result->outcome_count && strverscmp(result->outcomes[place], text) < 0)
        place++;
    if (place < result->outcome_count && strcmp(result->outcomes[place], text) == 0)
        return true;
    if (!reserve(&result->outcomes, &result->outcome_capacity, result->outcome_count + 1,
                 sizeof text, reader->error))
        return false;
    memmove(&result->outcomes[place + 1], &result->outcomes[place],
            (result->outcome_count++ - place) * sizeof text);
    memcpy(result->outcomes[place], text, sizeof text);
    return true;
}

static bool judge_state(const struct reader *reader, uint32_t id)
{
    static struct ruling ruling;
    const struct workload *workload = reader->workload;
    const struct insight insight = insight_of(reader, id);
    const uint32_t known = state_of(reader, id)->judge;
    const void *judge = known == NO_ID ? NULL : intern_get(&reader->space->judges, known);
    const bool finished = insight.at_end && !insight.deadlocked;

    ruling_clear(&ruling);
    if (judge && insight.at_rest)
        workload->judge.at_rest(workload, judge, &ruling);
    if (judge && insight.at_end && workload->judge.at_end)
        workload->judge.at_end(workload, judge, finished, &ruling);
    if (!ruling_accepts(&ruling, NO_SITE, reader->error))
        return false;
    if (insight.deadlocked)
        ruling.broken |= workload_properties(workload, PROPERTY_NO_DEADLOCK);

    for (property_set left = ruling.broken; left; left &= left - 1) {
        struct witness *witness = &reader->result->counterexamples[__builtin_ctz(left)];
        struct path path = {0};

        if (witness->found)
            continue;
        (void)graph_path_to(&reader->search->graph, id, &path, reader->error);
        if (!make_witness(reader, &path, insight, false, witness))
            return false;
    }
    return !finished || !workload->judge.outcome || add_outcome(reader, judge);
}

/* Two searches may merge local states differently. So a state that was stuck for one may, for the
 * other, be a few steps short of that: look at all that reads alone can lead to. */
static struct insight insight_at_start(const struct reader *reader)
{
    const struct graph *graph = &reader->search->graph;
    const struct state *const start = state_of(reader, 0);
    bool *const within = reader->analysis.within;
    struct insight all = {0};

    memset(within, false, graph->count);
    within[0] = true;
    for (uint32_t id = 0; id < graph->expanded; id++) {
        if (!within[id])
            continue;

        const struct insight insight = insight_of(reader, id);
        all.at_rest |= insight.at_rest;
        all.at_end |= insight.at_end;
        all.stuck |= insight.stuck;
        for (uint32_t edge = graph->first_edge[id]; edge < graph->first_edge[id + 1]; edge++) {
            const struct state *const next = state_of(reader, graph->target[edge]);

            if (graph->label[edge] == edge_label(edge_task(graph->label[edge]), 0) &&
                next->memory == start->memory &&
                (next->judge == start->judge || next->judge == NO_ID))
                within[graph->target[edge]] = true;
        }
    }

    /* One search may have dropped its judge, and the other not: so that must make no difference. */
    for (uint32_t id = 0; id < graph->expanded; id++)
        if (state_of(reader, id)->memory == start->memory &&
            memcmp(state_of(reader, id)->locals, start->locals,
                   (size_t)reader->space->model.workers * sizeof *start->locals) == 0)
            all.stuck |= insight_of(reader, id).stuck;
    for (int worker = 0; worker < reader->space->model.workers; worker++)
        if (!task_is_stuck(&reader->analysis, 0, worker))
            all.stuck &= ~WORKER_BIT(worker);
    all.deadlocked = all.stuck != 0;
    return all;
}

static bool add_stuck_states(struct reader *reader)
{
    const struct judge *judge = &reader->workload->judge;
    const unsigned wanted =
        STATE_DEADLOCKED | STATE_AT_REST | (judge->at_end || judge->outcome ? STATE_AT_END : 0);

    if (!find_stuck(&reader->analysis, judge->at_rest != NULL, reader->error))
        return false;
    for (uint32_t id = 0; id < reader->search->graph.expanded; id++)
        if ((reader->analysis.flags[id] & wanted) && !judge_state(reader, id))
            return false;
    reader->result->here = insight_at_start(reader);
    return true;
}

/* The nearest fair loop of those looked for so far. */
struct loop {
    uint32_t entry;
    struct path path;
};

static bool look_for_livelock(struct reader *reader, unsigned status, struct loop *loop)
{
    const struct loop_query query = {FAIRNESS_STRONG, EDGE_ENTERS | EDGE_FINISHES, ANY_TASK};

    if (!search_may_go_on(reader->search, "looking for loops"))
        return true;
    analysis_select(&reader->analysis, ANY_TASK, status);
    return find_fair_loop(&reader->analysis, query, &loop->entry, &loop->path, reader->error);
}

/* A worker that is renumbered on the way cannot be followed. Another search keeps it apart. */
static bool is_followed(const struct reader *reader, int worker)
{
    return !(reader->space->reduction.sorted & WORKER_BIT(worker));
}

/* Where the bypass is bounded, a worker that is known can starve only in a loop that nobody enters
 * in. One look serves for all of them, and as a rule it shows that there is no such loop. */
static bool known_may_starve(struct reader *reader)
{
    struct loop loop = {.entry = NO_ID};

    if (!reader->bypass_is_bounded || reader->space->reduction.sorted)
        return true;
    analysis_select(&reader->analysis, ANY_TASK, TASK_KNOWN);
    (void)find_fair_loop(&reader->analysis,
                         (struct loop_query){FAIRNESS_WEAK, EDGE_ENTERS, ANY_TASK}, &loop.entry,
                         &loop.path, reader->error);
    path_free(&loop.path);
    return loop.entry != NO_ID;
}

static bool look_for_starvation(struct reader *reader, size_t property, struct loop *loop)
{
    const unsigned left_out = known_may_starve(reader) ? 0 : TASK_KNOWN; /* until it enters */
    bool *const waiting = waiting_find(reader->space->locals, reader->error);
    bool ok = waiting != NULL;

    for (int worker = 0; ok && worker < reader->space->model.workers; worker++) {
        if (!workload_covers(reader->workload, property, worker) || !is_followed(reader, worker) ||
            !search_may_go_on(reader->search, "looking for loops"))
            continue;
        for (uint32_t id = 0; id < reader->search->graph.count; id++)
            reader->analysis.within[id] =
                waiting[state_of(reader, id)->locals[worker]] &&
                !(analysis_status(&reader->analysis, id)[worker] & left_out);
        ok = find_fair_loop(&reader->analysis,
                            (struct loop_query){FAIRNESS_WEAK, EDGE_ENTERS, worker}, &loop->entry,
                            &loop->path, reader->error);
    }
    free(waiting);
    return ok;
}

/* `starves` is false if it is known that nobody tries for ever, even under weak fairness. */
static bool add_loop(struct reader *reader, size_t property, bool starves)
{
    struct loop loop = {.entry = NO_ID};
    const bool ok = reader->workload->properties[property].kind == PROPERTY_PROGRESS
                        ? look_for_livelock(reader, starves ? TASK_BUSY : TASK_FINISHING, &loop)
                        : look_for_starvation(reader, property, &loop);

    if (loop.entry == NO_ID)
        return ok;

    /* A story whose loop begins in a deadlock is told as one, if it shows the same. */
    struct insight insight = insight_of(reader, loop.entry);
    bool shows_same = reader->workload->properties[property].kind == PROPERTY_PROGRESS;
    for (int worker = 0; worker < reader->space->model.workers; worker++)
        shows_same |= (insight.stuck & WORKER_BIT(worker)) &&
                      workload_covers(reader->workload, property, worker) &&
                      (analysis_status(&reader->analysis, loop.entry)[worker] & TASK_TRYING);
    insight = (struct insight){.deadlocked = insight.deadlocked && shows_same,
                               .stuck = shows_same ? insight.stuck : 0};
    return make_witness(reader, &loop.path, insight, false,
                        &reader->result->counterexamples[property]);
}

static bool add_loops(struct reader *reader)
{
    const property_set starvation = workload_properties(reader->workload, PROPERTY_NO_STARVATION);
    const property_set progress = workload_properties(reader->workload, PROPERTY_PROGRESS);

    for (property_set left = starvation & ~findings_broken(reader->findings); left;
         left &= left - 1)
        if (!add_loop(reader, (size_t)__builtin_ctz(left), true))
            return false;

    const property_set broken = findings_broken(reader->findings);
    const struct reduction *reduction = &reader->space->reduction;
    return !(progress & ~broken) || reduction->is_follow_up ||
           add_loop(reader, (size_t)__builtin_ctz(progress),
                    !starvation || (starvation & broken) || reduction->sorted ||
                        reduction->movers.eager);
}

static bool add_worst_bypass(struct reader *reader)
{
    struct exploration *result = reader->result;

    for (int worker = 0; worker < reader->space->model.workers; worker++) {
        const int before = result->most_bypass;
        struct path path = {0};

        if (!is_followed(reader, worker))
            continue;
        if (!search_may_go_on(reader->search, "measuring bypass"))
            break;
        (void)find_worst_bypass(&reader->analysis, worker, &result->most_bypass, &path,
                                reader->error);
        if (result->most_bypass == before)
            continue;
        result->bypassed = worker;
        if (!make_witness(reader, &path, (struct insight){0}, false, &result->worst_bypass))
            break;
    }
    reader->bypass_is_bounded =
        result->most_bypass != UNBOUNDED && reader->search->limit != LIMIT_STOPPED;
    return reader->error->kind == ERROR_NONE;
}

bool findings_add_breaches(struct findings *findings, struct space *space, struct search *search,
                           struct error *error)
{
    findings->types_seen |= space->types_seen;
    return add_breaches(&(struct reader){findings, findings->result, space->workload, space, search,
                                         .error = error});
}

bool findings_add(struct findings *findings, struct space *space, struct search *search,
                  struct error *error)
{
    struct reader reader = {findings, findings->result, space->workload,
                            space,    search,           .error = error};

    reader.result->buffers_filled |= space->bounded;
    if (reader.workload->most_inside)
        count_most_inside(&reader);
    if (!findings_add_breaches(findings, space, search, error))
        return false;
    if (!search_may_go_on(search, "looking for deadlocks"))
        return true;

    bool ok = analysis_open(&reader.analysis, search, error) && add_stuck_states(&reader);
    if (ok && !space->settings->start_only)
        ok = (!reader.workload->most_bypass || space->reduction.movers.eager ||
              add_worst_bypass(&reader)) &&
             add_loops(&reader);
    analysis_close(&reader.analysis);
    return ok;
}
