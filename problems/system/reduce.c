/* No one reduced search can answer everything.
 *
 * The first uses every reduction, and settles safety, deadlock and progress. What is left are the
 * questions about one worker: whether it can starve, how often it can be bypassed, and whether it
 * can overtake. For those, one worker of each kind is kept apart from its like, in a search of its
 * own. What is true of it is true of them all.
 *
 * To tell whether a worker overtakes, the judge keeps who was ahead of it, and uses that for
 * nothing else. So it may forget that of the workers who are renumbered, and no other verdict
 * changes. */
#include "problems/system/reduce.h"

/* A search about one worker often finds its fault early, so it first gets only so many. */
enum {
    TRIAL_STATES = 60000
};

struct plan {
    struct findings *findings;
    struct locals *locals;
    const struct workload *workload;
    struct explore_settings *settings;
    struct growth *growth;
    struct coverage *coverage;
    struct alike alike;
    struct movers movers;

    /* The workers for whom these are still open. */
    worker_set may_starve, may_be_bypassed, may_overtake;
};

static worker_set everyone(const struct plan *plan)
{
    return (worker_set)((UINT64_C(1) << workload_workers(plan->workload)) - 1);
}

static worker_set with_peers(const struct plan *plan, worker_set workers)
{
    for (worker_set left = workers; left; left &= left - 1)
        workers |= plan->alike.peers[__builtin_ctz(left)];
    return workers;
}

/* A question is closed for everyone once any worker shows the worst. */
static void drop_answered(struct plan *plan)
{
    const property_set open = ~findings_broken(plan->findings);
    worker_set covered = 0;

    for (property_set left = open & workload_properties(plan->workload, PROPERTY_NO_STARVATION);
         left; left &= left - 1)
        for (int worker = 0; worker < workload_workers(plan->workload); worker++)
            if (workload_covers(plan->workload, (size_t)__builtin_ctz(left), worker))
                covered |= WORKER_BIT(worker);
    plan->may_starve &= covered;
    if (!plan->workload->most_bypass || plan->findings->result->most_bypass == UNBOUNDED)
        plan->may_be_bypassed = 0;
    if (!(open & plan->workload->judge.overtaking))
        plan->may_overtake = 0;
}

static bool judges_overtaking(const struct plan *plan)
{
    return plan->workload->judge.overtaking &
           properties_in_play(plan->workload, plan->findings->types_seen);
}

static void note_search(struct plan *plan, const struct space *space, const struct search *search)
{
    const struct reduction *reduction = &space->reduction;
    const struct movers *movers = &reduction->movers;
    const worker_set followed = with_peers(plan, ~reduction->sorted & everyone(plan));
    const bool is_trial = search->limits.max_states != plan->settings->max_states;
    struct coverage *coverage = plan->coverage;

    coverage->limit = space_limit(space, search);
    coverage->reductions |=
        (reduction->sorted ? REDUCTION_SYMMETRY : 0U) |
        (reduction->forgotten && judges_overtaking(plan) ? REDUCTION_JUDGES : 0U) |
        (movers->eager || movers->deferred ? REDUCTION_PARTIAL_ORDER : 0U);
    if (search->graph.count > coverage->states && !(is_trial && search->limit == LIMIT_STATES)) {
        coverage->states = search->graph.count;
        coverage->steps = search->edge_count;
    }
    if (search->limit == LIMIT_NONE && !movers->eager) {
        plan->may_starve &= ~followed;
        plan->may_be_bypassed &= ~followed;
    }
    if (search->limit == LIMIT_NONE && (reduction->judged & plan->workload->judge.overtaking))
        plan->may_overtake &= ~with_peers(plan, ~reduction->forgotten & everyone(plan));
    drop_answered(plan);
}

static bool search_once(struct plan *plan, struct reduction reduction, uint64_t max_states,
                        struct error *error)
{
    const struct explore_settings *settings = plan->settings;
    const struct search_limits limits = {max_states, settings->max_memory, settings->progress,
                                         settings->context};
    struct space space;
    struct search search = {0};

    reduction.alike = &plan->alike;
    reduction.broken = findings_broken(plan->findings);

    const bool ok = space_open(&space, plan->locals, settings, plan->growth, &reduction, error) &&
                    search_run(&search, &space.system, limits, error) &&
                    findings_add(plan->findings, &space, &search, error);
    if (ok)
        note_search(plan, &space, &search);
    if (space.is_asymmetric)
        plan->settings->unreduced |= REDUCTION_SYMMETRY;
    search_close(&search);
    space_close(&space);
    return ok;
}

static bool has_room_for_trial(const struct plan *plan)
{
    const struct explore_settings *settings = plan->settings;

    return !settings->reduces_at_once &&
           (settings->max_states == 0 || settings->max_states > TRIAL_STATES);
}

static bool search_all_together(struct plan *plan, struct error *error)
{
    struct reduction reduction = {
        .sorted = plan->alike.many, .movers = plan->movers, .judged = ~(property_set)0};

    if (plan->workload->judge.overtaking && !(plan->settings->unreduced & REDUCTION_JUDGES))
        reduction.forgotten = reduction.sorted;

    /* Otherwise a second search would be needed, and could do all that this one does. */
    if (!reduction.sorted && plan->may_be_bypassed)
        reduction.movers.eager = NULL;
    return (!reduction.sorted && !reduction.movers.eager && !reduction.movers.deferred) ||
           search_once(plan, reduction, plan->settings->max_states, error);
}

static worker_set still_open(const struct plan *plan)
{
    return plan->may_starve | plan->may_be_bypassed | plan->may_overtake;
}

static bool search_one_apart(struct plan *plan, int worker, uint64_t max_states,
                             struct error *error)
{
    const worker_set sorted = plan->alike.many & ~WORKER_BIT(worker);
    const bool times_matter = (plan->may_starve | plan->may_be_bypassed) & WORKER_BIT(worker);
    const bool judges = plan->may_overtake & WORKER_BIT(worker);

    plan->settings->sought = times_matter ? 0 : plan->workload->judge.overtaking;
    return search_once(plan,
                       (struct reduction){.sorted = sorted,
                                          .movers = {times_matter ? NULL : plan->movers.eager,
                                                     plan->movers.deferred},
                                          .judged = judges ? plan->workload->judge.overtaking : 0,
                                          .forgotten = judges ? sorted : 0,
                                          .is_follow_up = true},
                       max_states, error);
}

static bool search_each_apart(struct plan *plan, struct error *error)
{
    struct coverage *coverage = plan->coverage;

    while (still_open(plan) && coverage->limit == LIMIT_NONE) {
        const int worker = __builtin_ctz(still_open(plan));

        if (has_room_for_trial(plan) && !search_one_apart(plan, worker, TRIAL_STATES, error))
            return false;
        if ((still_open(plan) & WORKER_BIT(worker)) && coverage->limit != LIMIT_STOPPED &&
            !search_one_apart(plan, worker, plan->settings->max_states, error))
            return false;
        if (!(still_open(plan) & WORKER_BIT(worker)) && coverage->limit != LIMIT_STOPPED)
            coverage->limit = LIMIT_NONE;
    }
    return true;
}

static bool search_all(struct plan *plan, struct error *error)
{
    const struct workload *workload = plan->workload;

    plan->may_starve = plan->may_be_bypassed = plan->may_overtake = everyone(plan);
    drop_answered(plan);
    if (!search_all_together(plan, error))
        return false;
    if (!plan->coverage->reductions || plan->coverage->limit != LIMIT_NONE)
        return true;
    if (!judges_overtaking(plan))
        plan->may_overtake = 0;
    plan->coverage->settled = ~(workload_properties(workload, PROPERTY_NO_STARVATION) |
                                (plan->may_overtake ? workload->judge.overtaking : 0));
    return search_each_apart(plan, error);
}

bool search_reduced(struct findings *findings, struct locals *locals,
                    struct explore_settings *settings, struct growth *growth,
                    struct coverage *coverage, struct error *error)
{
    struct plan plan = {.findings = findings,
                        .locals = locals,
                        .workload = locals->workload,
                        .settings = settings,
                        .growth = growth,
                        .coverage = coverage};

    *coverage = (struct coverage){0};

    const bool ok =
        ((settings->unreduced & REDUCTION_SYMMETRY) || alike_find(&plan.alike, locals, error)) &&
        ((settings->unreduced & REDUCTION_PARTIAL_ORDER) ||
         movers_find(&plan.movers, locals, settings->rules, error)) &&
        search_all(&plan, error);
    settings->sought = 0;
    if (!ok)
        coverage->reductions = 0;
    alike_free(&plan.alike);
    movers_free(&plan.movers);
    return ok;
}
