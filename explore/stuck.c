/* States that nothing comes of. A spin loop is a cycle, so "nobody can move" means here: a
 * component that has no way out, and no event inside. */
#include "base/heap.h"
#include "explore/analysis.h"

#include <stdlib.h>
#include <string.h>

struct survey {
    bool alive;
    bool events;
    bool exits;
    bool forced_exits; /* other than by an idle worker coming back */
};

static struct survey survey(const struct analysis *analysis, const struct component *component,
                            unsigned skipped)
{
    const struct graph *graph = &analysis->search->graph;
    struct survey found = {0};

    for (size_t i = 0; i < component->count; i++) {
        const uint32_t state = component->members[i];

        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1];
             edge++) {
            const uint32_t target = graph->target[edge];
            const unsigned label = graph->label[edge];
            const bool exits = component->of[target] != component->of[state];

            if (label & skipped)
                continue;
            found.alive |= (label & EDGE_HEADWAY) || target >= graph->expanded ||
                           (analysis->flags[target] & STATE_ALIVE);
            found.events |= (label & EDGE_EVENT) != 0;
            found.exits |= exits;
            found.forced_exits |= exits && !(label & EDGE_IDLE);
        }
        if (found.alive && found.events)
            break;
    }
    return found;
}

static void flag_all(struct analysis *analysis, const struct component *component, unsigned flags)
{
    for (size_t i = 0; i < component->count; i++)
        analysis->flags[component->members[i]] |= (uint8_t)flags;
}

/* Whether a worker that is no server is in the middle of something or, if `or_idle`, has more to
 * do. */
static bool has_busy_client(const struct search *search, uint32_t state, bool or_idle)
{
    for (int worker = 0; worker < search->space.model.workers; worker++) {
        const enum lab_op kind = search_local(search, state, worker)->op.kind;

        if (kind != LAB_OP_NONE && (or_idle || kind != LAB_OP_IDLE) &&
            !workload_role(search->space.workload, worker, NULL)->server)
            return true;
    }
    return false;
}

static void visit_for_deadlock(void *context, const struct component *component)
{
    struct analysis *analysis = context;
    const struct survey found = survey(analysis, component, EDGE_SPURIOUS);

    if (found.alive)
        flag_all(analysis, component, STATE_ALIVE);
    if (!found.alive && !found.forced_exits &&
        has_busy_client(analysis->search, component->first, false))
        flag_all(analysis, component, STATE_DEADLOCKED);
    if (!found.exits && !found.events)
        flag_all(analysis, component, STATE_AT_END);
}

#define NOT_AT_REST (EDGE_SPURIOUS | EDGE_IDLE | EDGE_WORK)

static void visit_for_rest(void *context, const struct component *component)
{
    const struct survey found = survey(context, component, NOT_AT_REST);

    if (!found.exits && !found.events)
        flag_all(context, component, STATE_AT_REST);
}

static struct insight insight_from(unsigned flags)
{
    return (struct insight){.deadlocked = flags & STATE_DEADLOCKED,
                            .at_rest = flags & STATE_AT_REST,
                            .at_end = flags & STATE_AT_END};
}

static bool add_outcome(struct analysis *analysis, const void *judge, struct error *error)
{
    struct exploration *result = analysis->result;
    char text[SENTENCE_SIZE] = "";
    size_t place = 0;

    result->workload.judge.outcome(&result->workload, judge, text);
    while (place < result->outcome_count && strverscmp(result->outcomes[place], text) < 0)
        place++;
    if (place < result->outcome_count && strcmp(result->outcomes[place], text) == 0)
        return true;
    if (!reserve(&result->outcomes, &result->outcome_capacity, result->outcome_count + 1,
                 sizeof text, error))
        return false;
    memmove(&result->outcomes[place + 1], &result->outcomes[place],
            (result->outcome_count++ - place) * sizeof text);
    memcpy(result->outcomes[place], text, sizeof text);
    return true;
}

static bool judge_state(struct analysis *analysis, uint32_t state, struct error *error)
{
    static struct ruling ruling;
    struct search *search = analysis->search;
    const struct workload *workload = search->space.workload;
    const struct insight insight = insight_from(analysis->flags[state]);
    const uint32_t id = search_state(search, state)->judge;
    const void *judge = id == NO_ID ? NULL : intern_get(&search->space.judges, id);
    const bool finished = insight.at_end && !has_busy_client(search, state, true);

    ruling_clear(&ruling);
    if (judge && insight.at_rest)
        workload->judge.at_rest(workload, judge, &ruling);
    if (judge && insight.at_end && workload->judge.at_end)
        workload->judge.at_end(workload, judge, finished, &ruling);
    if (!ruling_accepts(&ruling, NO_SITE, error))
        return false;
    if (insight.deadlocked)
        ruling.broken |= workload_properties(workload, PROPERTY_NO_DEADLOCK);

    for (property_set left = ruling.broken; left; left &= left - 1) {
        struct witness *witness = &analysis->result->counterexamples[__builtin_ctz(left)];

        if (witness->found)
            continue;
        *witness = (struct witness){.found = true, .insight = insight};
        if (!search_lead_in(search, state, &witness->schedule, error))
            return false;
    }
    return !finished || !workload->judge.outcome || add_outcome(analysis, judge, error);
}

/* Two searches may merge local states differently. So a state that was stuck for one may, for the
 * other, be a few reads short of that: look at all that reads alone can lead to. */
static struct insight insight_at_start(struct analysis *analysis)
{
    const struct search *search = analysis->search;
    const struct graph *graph = &search->graph;
    const uint32_t memory = search_state(search, 0)->memory;
    unsigned flags = 0;

    memset(analysis->within, false, graph->count);
    analysis->within[0] = true;
    for (uint32_t state = 0; state < graph->expanded; state++) {
        if (!analysis->within[state])
            continue;
        flags |= analysis->flags[state];
        for (uint32_t edge = graph->first_edge[state]; edge < graph->first_edge[state + 1]; edge++)
            if (!(graph->label[edge] & (NOT_AT_REST | EDGE_EVENT)) &&
                search_state(search, graph->target[edge])->memory == memory)
                analysis->within[graph->target[edge]] = true;
    }
    if (analysis->flags[0] & STATE_ALIVE)
        flags &= STATE_AT_REST;
    return insight_from(flags);
}

bool find_stuck(struct analysis *analysis, struct error *error)
{
    const struct graph *graph = &analysis->search->graph;

    if (!graph_components(graph, NULL, EDGE_SPURIOUS, visit_for_deadlock, analysis, error) ||
        (analysis->result->workload.judge.at_rest &&
         !graph_components(graph, NULL, NOT_AT_REST, visit_for_rest, analysis, error)))
        return false;
    for (uint32_t state = 0; state < graph->expanded; state++)
        if ((analysis->flags[state] & ~STATE_ALIVE) && !judge_state(analysis, state, error))
            return false;
    analysis->result->here = insight_at_start(analysis);
    return true;
}
