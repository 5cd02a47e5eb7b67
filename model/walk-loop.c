/* The end of a walk: going round a schedule's loop, and saying what that or the last state shows.
 */
#include "base/heap.h"
#include "model/walk.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Those whom fairness would force to move, if they stayed able to. */
static actor_set obliged(const struct walk *walk)
{
    struct move moves[MAX_MOVES];
    actor_set set = 0;

    for (int worker = 0; worker < walk->model.workers; worker++)
        for (size_t i = walk_moves(walk, worker, moves); i-- > 0;)
            if (!move_is_optional(&moves[i], &walk->pending[worker]))
                set |= (actor_set)1 << move_actor(&moves[i]);
    return set;
}

static worker_set in_phase(const struct walk *walk, enum phase phase)
{
    worker_set set = 0;

    for (int worker = 0; worker < walk->model.workers; worker++)
        if (walk->observer.phases[worker] == phase)
            set |= WORKER_BIT(worker);
    return set;
}

static worker_set busy(const struct walk *walk)
{
    worker_set set = 0;

    for (int worker = 0; worker < walk->model.workers; worker++)
        if (worker_is_busy(walk->workload, worker, &walk->pending[worker]))
            set |= WORKER_BIT(worker);
    return set;
}

static void note_step(const struct walk *walk, struct lap *lap, const int32_t start[])
{
    const struct step *step = &walk->latest;

    for (size_t i = 0; i < step->event_count; i++)
        if (workload_event(walk->workload, step->events[i].type)->effect == EFFECT_ENTERS &&
            !workload_role(walk->workload, step->move.worker, NULL)->server)
            lap->entered |= WORKER_BIT(step->move.worker);
    lap->idle &= ~WORKER_BIT(step->move.worker);
    lap->busy &= busy(walk);
    lap->waiting &= in_phase(walk, PHASE_TRYING) & ~lap->entered;
    lap->writes |= memcmp(start, walk->state, walk->model.objects->count * sizeof *start) != 0;
}

static bool go_round(struct walk *walk, const struct schedule *schedule, int32_t start[],
                     struct error *error)
{
    const size_t size = model_cells(&walk->model) * sizeof *start;
    struct lap lap = {.start = walk->step_count,
                      .length = schedule->count - schedule->loop_start,
                      .busy = busy(walk),
                      .waiting = in_phase(walk, PHASE_TRYING)};
    actor_set always_able = obliged(walk), ever_able = always_able, moved = 0;
    struct op pending[MAX_SCHEDULED_WORKERS];

    memcpy(start, walk->state, size);
    memcpy(pending, walk->pending, sizeof pending);
    for (int worker = 0; worker < walk->model.workers; worker++)
        if (pending[worker].kind == LAB_OP_IDLE)
            lap.idle |= WORKER_BIT(worker);

    for (size_t i = schedule->loop_start; i < schedule->count; i++) {
        if (!walk_step(walk, schedule->moves[i], error))
            return false;
        note_step(walk, &lap, start);
        always_able &= obliged(walk);
        ever_able |= obliged(walk);
        moved |= (actor_set)1 << move_actor(&schedule->moves[i]);
    }
    if (memcmp(start, walk->state, size) != 0 ||
        memcmp(pending, walk->pending, sizeof pending) != 0)
        return error_invalid(
            error,
            "the loop of the schedule does not fit: after step %zu it is not back "
            "in the state that it had after step %zu. Replay with the solution and "
            "options that the schedule was made for",
            walk->step_count, lap.start);
    lap.fair = !(always_able & ~moved);
    lap.strongly_fair = !(ever_able & ~moved);
    if (walk->laps++ == 0)
        walk->lap = lap;
    return true;
}

bool walk_follow(struct walk *walk, const struct schedule *schedule, int laps, struct error *error)
{
    for (size_t i = 0; i < (schedule->loops ? schedule->loop_start : schedule->count); i++)
        if (!walk_step(walk, schedule->moves[i], error))
            return false;
    if (!schedule->loops)
        return true;

    int32_t *start = allocate(model_cells(&walk->model), sizeof *start, error);
    bool ok = start != NULL;
    while (ok && walk->laps < laps)
        ok = go_round(walk, schedule, start, error);
    free(start);
    return ok;
}

/* "worker 0 and worker 2" */
#define names(walk, set) name_all((char[SENTENCE_SIZE / 2]){0}, walk, set)
static const char *name_all(char text[SENTENCE_SIZE / 2], const struct walk *walk, worker_set set)
{
    for (const char *joint = ""; set; joint = set & (set - 1) ? ", " : " and ") {
        append(text, SENTENCE_SIZE / 2, "%s%s", joint,
               worker_name(walk->workload, __builtin_ctz(set)));
        set &= set - 1;
    }
    return text;
}

static void describe_lap(const struct walk *walk, worker_set victims, char text[SENTENCE_SIZE])
{
    const struct lap *lap = &walk->lap;
    const bool several = victims & (victims - 1);

    text[0] = '\0';
    if (lap->entered)
        append(text, SENTENCE_SIZE, "%s %s for ever, while %s %s in again and again",
               names(walk, victims), several ? "wait" : "waits", names(walk, lap->entered),
               lap->entered & (lap->entered - 1) ? "get" : "gets");
    else if (lap->writes || !lap->idle)
        append(text, SENTENCE_SIZE, "a livelock: %s %s trying for ever, and nobody %s",
               names(walk, victims), several ? "keep" : "keeps",
               victims & lap->waiting ? "gets in" : "finishes");
    else
        append(text, SENTENCE_SIZE,
               "%s %s for ever for a process that is not interested: %s need never come back",
               names(walk, victims), several ? "wait" : "waits", names(walk, lap->idle));
}

/* Those to whom the loop denies a property. */
static worker_set victims_of(const struct walk *walk, size_t property)
{
    const struct lap *lap = &walk->lap;
    const enum property_kind kind = walk->workload->properties[property].kind;
    worker_set victims = 0;

    if (kind == PROPERTY_PROGRESS && lap->strongly_fair && !lap->entered)
        return lap->waiting ? lap->waiting : lap->busy;
    for (int worker = 0; kind == PROPERTY_NO_STARVATION && worker < walk->model.workers; worker++)
        if (lap->fair && workload_covers(walk->workload, property, worker))
            victims |= lap->waiting & WORKER_BIT(worker);
    return victims;
}

bool walk_conclude(struct walk *walk, struct insight insight, struct error *error)
{
    property_set broken = walk->workload->inapplicable;
    char sentence[SENTENCE_SIZE];

    walk->insight = insight;
    if (insight.deadlocked) {
        const struct moment moment = walk_moment(walk);

        broken |= break_by_deadlock(&walk->observer, &moment);
    }
    for (size_t i = 0; walk->laps > 0 && i < walk->workload->property_count; i++) {
        if (!(broken & PROPERTY_BIT(i)) && victims_of(walk, i)) {
            describe_lap(walk, victims_of(walk, i), sentence);
            observer_break(&walk->observer, PROPERTY_BIT(i), sentence);
        }
    }
    if (insight.at_rest)
        observer_at_rest(&walk->observer);
    return !insight.at_end || observer_at_end(&walk->observer, walk_has_finished(walk), error);
}
