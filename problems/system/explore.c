/* A check from end to end: probe, merge, search, analyse, and give the verdicts.
 *
 * A small case gets just the plain search, and a larger one the reduced searches of reduce.c.
 *
 * Where a value keeps growing, no search can end. The endless one then only looks for faults, and
 * is followed by searches with more and more rounds. What any of them finds counts. */
#include "problems/system/explore.h"

#include "base/heap.h"
#include "problems/system/doorway.h"
#include "problems/system/findings.h"
#include "problems/system/merge.h"
#include "problems/system/reduce.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* A plain search that gets this far is worth reducing. It may also be endless after all, and
     * is worth a much longer probe. */
    FIRST_STATES = 50000,
    THOROUGH = 30,

    /* Where the reduced searches are small, the plain one has so many states to tell the stories,
     * which are then the shortest. */
    SMALL_STATES = 100000,
    STORY_STATES = 300000,

    /* The rounds start at FEWEST_ROUNDS, and double for as long as the states allow. */
    FEWEST_ROUNDS = 2,
    MOST_ROUNDS = 32,
    LEAST_ALLOWED = 60000,
    MOST_ALLOWED = 2000000,
    ALLOWED_FACTOR = 30, /* times the states of the fewest rounds */
};

/* One workload, and its latest search. */
struct attempt {
    struct workload workload;
    struct explore_settings settings;
    struct locals locals;
    struct growth growth;
    struct space space;
    struct search search;
    struct findings *findings;
    property_set told;       /* broken, with a story that needs no telling again */
    struct coverage reduced; /* if that has reductions, there is no latest search */
};

static void close_search(struct attempt *attempt)
{
    search_close(&attempt->search);
    space_close(&attempt->space);
}

/* All but the servers, and the first and the last of the rest. */
static worker_set all_but_a_pair(const struct workload *workload)
{
    worker_set clients = 0;

    for (int worker = 0; worker + 1 < workload_workers(workload); worker++)
        if (!workload_role(workload, worker, NULL)->server)
            clients |= WORKER_BIT(worker);
    return clients & (clients - 1);
}

static bool may_reduce(const struct attempt *attempt)
{
    const struct explore_settings *settings = &attempt->settings;

    return settings->unreduced != REDUCTIONS_ALL && !settings->start && !settings->start_only &&
           !attempt->workload.judge.outcome;
}

static bool run_probe(struct attempt *attempt, unsigned effort, struct error *error)
{
    const struct explore_settings *settings = &attempt->settings;

    return probe(&attempt->locals, settings->rules, effort,
                 settings->expects_growth || settings->start, &attempt->growth, error);
}

static bool merge(struct attempt *attempt, int merges, struct error *error)
{
    close_search(attempt);
    return merge_locals(&attempt->locals, merges,
                        attempt->growth.what[0] && !attempt->settings.start, error);
}

static bool search_plainly(struct attempt *attempt, uint64_t max_states, worker_set suspended,
                           struct error *error)
{
    const struct explore_settings *settings = &attempt->settings;
    const struct search_limits limits = {max_states, settings->max_memory, settings->progress,
                                         settings->context};

    for (int merges = 0; error->kind == ERROR_NONE; merges++) {
        if (!merge(attempt, merges, error) ||
            !space_open(&attempt->space, &attempt->locals, settings, &attempt->growth, NULL, error))
            return false;
        attempt->space.suspended = suspended;
        if (search_run(&attempt->search, &attempt->space.system, limits, error))
            return true;
    }
    return false;
}

/* Reduced searches, or the plain one if no reduction applies. */
static bool search_in_full(struct attempt *attempt, struct error *error)
{
    for (int merges = 0; may_reduce(attempt); merges++) {
        if (!merge(attempt, merges, error))
            return false;
        if (!attempt->locals.closed)
            break;

        const bool ok = search_reduced(attempt->findings, &attempt->locals, &attempt->settings,
                                       &attempt->growth, &attempt->reduced, error);
        if (attempt->reduced.reductions || error->kind != ERROR_NONE)
            return ok;
        if (ok)
            break;
    }
    return search_plainly(attempt, attempt->settings.max_states, 0, error);
}

static bool search_workload(struct attempt *attempt, struct error *error)
{
    const uint64_t most = attempt->settings.max_states;
    const bool has_first_try = !attempt->settings.start && (most == 0 || most > FIRST_STATES);
    const bool is_endless = workload_is_endless(&attempt->workload);

    if (!locals_open(&attempt->locals, &attempt->workload, error) || !run_probe(attempt, 1, error))
        return false;
    if (attempt->settings.reduces_at_once)
        return search_in_full(attempt, error);
    if (!search_plainly(attempt, has_first_try ? FIRST_STATES : most, 0, error))
        return false;
    if (attempt->search.limit != LIMIT_STATES || (attempt->growth.what[0] && is_endless) ||
        (!has_first_try && !may_reduce(attempt)))
        return true;
    if (!findings_add_breaches(attempt->findings, &attempt->space, &attempt->search, error))
        return false;
    attempt->told = findings_broken(attempt->findings);

    /* A value that grows only along rare schedules escapes the probe, and the search gets deep
     * enough to see it only where states are few. So two workers go first, alone. */
    const worker_set others = is_endless ? all_but_a_pair(&attempt->workload) : 0;
    if (has_first_try && ((others && !search_plainly(attempt, most, others, error)) ||
                          !run_probe(attempt, THOROUGH, error)))
        return false;
    return search_in_full(attempt, error);
}

/* Have the plain search tell what a reduced one has found, if the case is small. */
static bool prefer_plain_stories(struct attempt *attempt, struct error *error)
{
    const uint64_t most = attempt->settings.max_states;
    const property_set fresh = findings_broken(attempt->findings) & ~attempt->told;
    struct witness *const witnesses = attempt->findings->result->counterexamples;
    struct witness reduced[MAX_PROPERTIES] = {0};

    if (!fresh || attempt->settings.reduces_at_once || attempt->reduced.limit != LIMIT_NONE ||
        attempt->reduced.states > SMALL_STATES)
        return true;
    for (property_set left = fresh; left; left &= left - 1) {
        reduced[__builtin_ctz(left)] = witnesses[__builtin_ctz(left)];
        witnesses[__builtin_ctz(left)] = (struct witness){0};
    }
    attempt->settings.sought = fresh;

    const bool ok =
        search_plainly(attempt, most && most < STORY_STATES ? most : STORY_STATES, 0, error) &&
        findings_add(attempt->findings, &attempt->space, &attempt->search, error);
    for (property_set left = fresh; left; left &= left - 1) {
        if (witnesses[__builtin_ctz(left)].found)
            schedule_free(&reduced[__builtin_ctz(left)].schedule);
        else
            witnesses[__builtin_ctz(left)] = reduced[__builtin_ctz(left)];
    }
    return ok;
}

/* Search with so many rounds for each endless worker, or 0 for no bound, and add the findings. */
static bool explore_rounds(struct findings *findings, struct explore_settings settings, int rounds,
                           struct coverage *coverage, struct error *error)
{
    struct attempt attempt = {.workload = findings->result->workload,
                              .settings = settings,
                              .findings = findings,
                              .told = findings_broken(findings)};

    for (size_t i = 0; rounds && i < attempt.workload.role_count; i++)
        if (role_is_endless(&attempt.workload.roles[i]))
            attempt.workload.roles[i].rounds = rounds;
    findings->rounds = rounds;

    bool ok = search_workload(&attempt, error);
    if (attempt.reduced.reductions) {
        *coverage = attempt.reduced;
        ok = ok && prefer_plain_stories(&attempt, error);
    } else {
        ok = ok && findings_add(findings, &attempt.space, &attempt.search, error);
        *coverage = (struct coverage){.limit = space_limit(&attempt.space, &attempt.search),
                                      .states = attempt.search.graph.count,
                                      .steps = attempt.search.edge_count};
    }
    if (ok && rounds && attempt.workload.first_come_first_served)
        ok = doorway_may_wait(&attempt.locals, &coverage->doorway_waits, error);
    memcpy(coverage->growing, attempt.growth.what, SENTENCE_SIZE);
    memcpy(coverage->runaway, attempt.growth.runaway, SENTENCE_SIZE);
    close_search(&attempt);
    locals_close(&attempt.locals);
    return ok;
}

static uint64_t states_allowed(uint64_t fewest, uint64_t max_states)
{
    uint64_t states = fewest * ALLOWED_FACTOR;

    states = states < LEAST_ALLOWED ? LEAST_ALLOWED : states;
    states = states > MOST_ALLOWED ? MOST_ALLOWED : states;
    return max_states && max_states < states ? max_states : states;
}

/* `coverage` becomes that of the most rounds that were searched to the end, or of the fewest. */
static bool bound_rounds(struct findings *findings, struct explore_settings settings,
                         struct coverage *coverage, struct error *error)
{
    struct exploration *result = findings->result;
    struct coverage deeper;

    memcpy(result->growing, coverage->growing, SENTENCE_SIZE);
    result->rounds = FEWEST_ROUNDS;
    settings.expects_growth = true;
    if (!explore_rounds(findings, settings, result->rounds, coverage, error))
        return false;
    settings.max_states = states_allowed(coverage->states, settings.max_states);

    /* Twice the rounds make at least four times the states. */
    while (coverage->limit == LIMIT_NONE && result->rounds < MOST_ROUNDS &&
           4 * coverage->states <= settings.max_states &&
           !(findings_broken(findings) & settings.required)) {
        if (!explore_rounds(findings, settings, 2 * result->rounds, &deeper, error))
            return false;
        if (deeper.limit != LIMIT_NONE)
            break;
        *coverage = deeper;
        result->rounds *= 2;
    }
    return true;
}

/* A worker with a last round cannot overtake another for ever, so bounded rounds hide starvation.
 * But where there is progress, and a doorway without waiting fixes the order, nobody can starve. */
static bool may_hide_starvation(const struct findings *findings, const struct coverage *coverage)
{
    const struct exploration *result = findings->result;
    const property_set order = result->workload.first_come_first_served & result->in_play;
    const property_set progress = workload_properties(&result->workload, PROPERTY_PROGRESS);

    return result->rounds &&
           (!order || coverage->doorway_waits || (findings_broken(findings) & (order | progress)));
}

static void give_verdicts(const struct findings *findings, const struct coverage *coverage)
{
    struct exploration *result = findings->result;

    result->states = coverage->states;
    result->steps = coverage->steps;
    result->reductions = coverage->reductions;
    result->limit = coverage->limit;
    memcpy(result->runaway, coverage->runaway, SENTENCE_SIZE);
    result->in_play = properties_in_play(&result->workload, findings->types_seen);

    const enum verdict holds =
        result->rounds || result->buffers_filled ? VERDICT_WITHIN_BOUND : VERDICT_HOLDS;
    for (size_t i = 0; i < result->workload.property_count; i++) {
        const enum property_kind kind = result->workload.properties[i].kind;
        const bool complete = result->limit == LIMIT_NONE || (coverage->settled & PROPERTY_BIT(i));
        struct witness *witness = &result->counterexamples[i];

        if (kind == PROPERTY_POSSIBLE) {
            result->verdicts[i] = witness->found ? VERDICT_HOLDS
                                  : complete     ? VERDICT_VIOLATED
                                                 : VERDICT_UNKNOWN;
            witness->found = false; /* it is an example, and no counterexample */
        } else if (witness->found) {
            result->verdicts[i] = VERDICT_VIOLATED;
        } else if (kind == PROPERTY_NO_STARVATION && may_hide_starvation(findings, coverage)) {
            result->hides_starvation = true;
        } else if (complete) {
            result->verdicts[i] = holds;
        }
    }
}

static bool retell_turn(void *context, int worker, int result, struct turn *turn,
                        struct error *error)
{
    struct retelling *retelling = context;
    struct locals *locals = retelling->locals;
    const struct transition *transition =
        retelling->at[worker] == NO_ID
            ? &locals->starts[worker]
            : locals_follow(locals, retelling->at[worker], result, error);

    if (!transition || transition->next == NO_ID)
        return transition && locals_report_fault(locals, transition, error);
    retelling->at[worker] = transition->next;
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

/* Run the code along each witness, so that it can be retold with the coroutine put away. */
static bool learn_witnesses(struct exploration *result, struct error *error)
{
    static struct retelling retelling;

    result->locals = allocate(1, sizeof *result->locals, error);
    if (!result->locals)
        return false;

    bool ok = locals_open(result->locals, &result->workload, error);
    for (size_t i = 0; ok && i < result->locals->instance.objects.count; i++) {
        result->uses_conditions |= result->locals->instance.objects.items[i].kind == OBJECT_COND;
        result->uses_queues |= result->locals->instance.objects.items[i].kind >= OBJECT_SEM;
    }
    for (size_t i = 0; ok && i <= MAX_PROPERTIES; i++) {
        const struct witness *witness =
            i < MAX_PROPERTIES ? &result->counterexamples[i] : &result->worst_bypass;

        if (!witness->found)
            continue;
        ok = exploration_retell(result, &retelling, (struct listener){0}, error) &&
             walk_follow(&retelling.walk, &witness->schedule, 1, error);
        walk_close(&retelling.walk);
    }
    locals_freeze(result->locals);
    return ok;
}

bool explore(struct exploration *result, const struct workload *workload,
             const struct explore_settings *settings, struct error *error)
{
    struct findings findings = {.result = result};
    struct coverage coverage;

    *result = (struct exploration){.workload = *workload, .rules = settings->rules};
    if (!explore_rounds(&findings, *settings, 0, &coverage, error))
        return false;

    /* The moves of a given start might not fit into fewer rounds. */
    if (coverage.growing[0] && coverage.limit != LIMIT_NONE && coverage.limit != LIMIT_STOPPED &&
        workload_is_endless(workload) && !settings->start &&
        !(findings_broken(&findings) & settings->decisive) &&
        !bound_rounds(&findings, *settings, &coverage, error))
        return false;
    give_verdicts(&findings, &coverage);
    return settings->start || settings->start_only || learn_witnesses(result, error);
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
