/* A check from end to end: probe, merge, search, analyse, and give the verdicts. */
#include "base/heap.h"
#include "explore/analysis.h"
#include "problems/system/merge.h"
#include "problems/system/probe.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_MERGES = 6,
    /* A search that gets this far may be endless after all, and is worth a much longer probe. */
    PILOT_STATES = 50000,
    THOROUGH = 30,
};

static bool merge_and_search(struct search *search, struct locals *locals,
                             const struct explore_settings *settings, struct error *error)
{
    for (int merges = 0;; merges++) {
        if (merges == MOST_MERGES)
            merge_nothing(locals);
        else if (!merge_locals(locals, merges == 0 ? 0 : 1 << merges, error))
            return false;
        if (search_run(search, locals, settings, error))
            return true;
        if (error->kind != ERROR_NONE)
            return false;
        search_close(search);
    }
}

/* Probe and then search, unless the probe finds something that keeps growing. */
static bool attempt(struct search *search, struct exploration *result,
                    const struct explore_settings *settings, unsigned effort,
                    char growing[SENTENCE_SIZE], struct error *error)
{
    search_close(search);
    if (!probe(result->locals, settings->rules, effort, growing, error))
        return false;
    /* The moves of a given start might not fit into fewer rounds. */
    if (settings->start || !workload_is_endless(&result->workload))
        growing[0] = '\0';
    if (growing[0])
        return true;
    if (!merge_and_search(search, result->locals, settings, error))
        return false;
    if (search->growing)
        append(growing, SENTENCE_SIZE, "%s", search->growing);
    return true;
}

/* All but the servers, and the first and the last of the rest. */
static uint32_t all_but_a_pair(const struct workload *workload)
{
    uint32_t clients = 0;

    for (int worker = 0; worker + 1 < workload_workers(workload); worker++)
        if (!workload_role(workload, worker, NULL)->server)
            clients |= UINT32_C(1) << worker;
    return clients & (clients - 1);
}

/* The pilot did not finish. A value that grows only along rare schedules escapes the probe, and the
 * search gets deep enough to see it only where states are few. So two workers go first, alone. */
static bool attempt_in_earnest(struct search *search, struct exploration *result,
                               const struct explore_settings *settings, char growing[SENTENCE_SIZE],
                               struct error *error)
{
    struct explore_settings pair = *settings;

    pair.benched = workload_is_endless(&result->workload) ? all_but_a_pair(&result->workload) : 0;
    if (pair.benched && !attempt(search, result, &pair, 1, growing, error))
        return false;
    return growing[0] || attempt(search, result, settings, THOROUGH, growing, error);
}

static bool build_graph(struct search *search, struct exploration *result,
                        const struct explore_settings *settings, struct error *error)
{
    struct workload *workload = &result->workload;
    const bool has_pilot =
        !settings->start && (settings->max_states == 0 || settings->max_states > PILOT_STATES);
    struct explore_settings first = *settings;
    char growing[SENTENCE_SIZE];

    if (has_pilot)
        first.max_states = PILOT_STATES;

    bool ok = locals_open(result->locals, workload, error) &&
              attempt(search, result, &first, 1, growing, error);
    if (ok && has_pilot && search->limit == LIMIT_STATES)
        ok = attempt_in_earnest(search, result, settings, growing, error);
    search->settings = settings;
    if (!ok || !growing[0])
        return ok;

    memcpy(result->growing, growing, sizeof growing);
    for (size_t i = 0; i < workload->role_count; i++)
        if (role_is_endless(&workload->roles[i]))
            workload->roles[i].rounds = FALLBACK_ROUNDS;
    locals_close(result->locals);
    return build_graph(search, result, settings, error);
}

/* What the judge objected to during the search. */
static bool spell_breaches(struct search *search, struct exploration *result, struct error *error)
{
    for (property_set left = search->broken; left; left &= left - 1) {
        const struct hop breach = search->breaches[__builtin_ctz(left)];
        struct witness *witness = &result->counterexamples[__builtin_ctz(left)];

        witness->found = true;
        if (breach.edge != NO_ID &&
            (!search_lead_in(search, breach.state, &witness->schedule, error) ||
             !schedule_add(&witness->schedule, search_move(search, breach.state, breach.edge),
                           error)))
            return false;
    }
    return true;
}

static int count_most_inside(const struct search *search)
{
    int most = 0;

    for (uint32_t state = 0; state < search->graph.count; state++) {
        int inside = 0;

        for (int worker = 0; worker < search->space.model.workers; worker++)
            inside += search_local(search, state, worker)->phase == PHASE_INSIDE;
        most = inside > most ? inside : most;
    }
    return most;
}

static bool analyse(struct search *search, struct exploration *result, struct error *error)
{
    if (result->workload.most_inside)
        result->most_inside = count_most_inside(search);
    if (!search_may_go_on(search, "looking for deadlocks"))
        return true;

    struct analysis analysis = {search, result,
                                allocate(search->graph.count, sizeof(uint8_t), error),
                                allocate(search->graph.count, sizeof(bool), error)};
    bool ok = analysis.flags && analysis.within && find_stuck(&analysis, error);

    if (ok && !search->settings->glance)
        ok = find_starvation(&analysis, error) &&
             (!result->workload.most_bypass || find_worst_bypass(&analysis, error));
    free(analysis.flags);
    free(analysis.within);
    return ok;
}

static void give_verdicts(const struct search *search, struct exploration *result)
{
    const bool complete = search->limit == LIMIT_NONE;

    result->states = search->graph.count;
    result->steps = search->edge_count;
    result->limit = search->limit;
    result->buffers_filled = search->space.bounded;
    memcpy(result->runaway, search->runaway, sizeof result->runaway);
    result->in_play = properties_in_play(&result->workload, search->space.types_seen);

    const enum verdict holds =
        result->growing[0] || result->buffers_filled ? VERDICT_WITHIN_BOUND : VERDICT_HOLDS;
    for (size_t i = 0; i < result->workload.property_count; i++) {
        struct witness *witness = &result->counterexamples[i];

        if (result->workload.properties[i].kind != PROPERTY_POSSIBLE) {
            result->verdicts[i] = witness->found ? VERDICT_VIOLATED
                                  : complete     ? holds
                                                 : VERDICT_UNKNOWN;
        } else {
            result->verdicts[i] = witness->found ? VERDICT_HOLDS
                                  : complete     ? VERDICT_VIOLATED
                                                 : VERDICT_UNKNOWN;
            witness->found = false; /* it is an example, and no counterexample */
        }
    }
}

bool explore(struct exploration *result, const struct workload *workload,
             const struct explore_settings *settings, struct error *error)
{
    struct search search = {0};

    *result = (struct exploration){.workload = *workload,
                                   .rules = settings->rules,
                                   .locals = allocate(1, sizeof *result->locals, error)};
    if (!result->locals)
        return false;

    bool ok = build_graph(&search, result, settings, error);
    locals_freeze(result->locals);
    ok = ok && spell_breaches(&search, result, error) && analyse(&search, result, error);
    if (ok)
        give_verdicts(&search, result);
    search_close(&search);
    return ok;
}

void exploration_free(struct exploration *result)
{
    for (size_t i = 0; i < MAX_PROPERTIES; i++)
        schedule_free(&result->counterexamples[i].schedule);
    schedule_free(&result->worst_bypass.schedule);
    if (result->locals)
        locals_close(result->locals);
    free(result->locals);
    free(result->outcomes);
    result->locals = NULL;
    result->outcomes = NULL;
}

static bool retell_turn(void *context, int worker, int result, struct turn *turn,
                        struct error *error)
{
    struct retelling *retelling = context;
    const struct locals *locals = retelling->locals;
    const struct transition *transition = retelling->at[worker] == NO_ID
                                              ? &locals->starts[worker]
                                              : locals_known(locals, retelling->at[worker], result);

    if (!transition || transition->next == NO_ID)
        return error_failed(error, "the schedule leads where the search has not been");
    retelling->at[worker] = locals->items[transition->next].representative;
    turn->op = locals->items[transition->next].op;

    const struct event *events = locals_events(locals, transition->events, &turn->event_count);
    memcpy(turn->events, events, turn->event_count * sizeof *events);
    return true;
}

bool exploration_retell(const struct exploration *result, struct retelling *retelling,
                        struct listener listener, struct error *error)
{
    retelling->locals = result->locals;
    for (size_t i = 0; i < MAX_SCHEDULED_WORKERS; i++)
        retelling->at[i] = NO_ID;
    return walk_open(&retelling->walk, &result->workload, &result->locals->instance.objects,
                     result->rules, (struct executor){.context = retelling, .resume = retell_turn},
                     listener, error);
}
