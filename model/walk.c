#include "model/walk.h"

#include "base/heap.h"
#include "shm/driver.h"

#include <stdlib.h>

void turn_add_event(struct turn *turn, const struct event *event, int worker)
{
    if (turn->event_count == MAX_TURN_EVENTS) {
        driver_refuse(event->site, "events follow one another with no shared operation between: a "
                                   "loop must wait for something, with a lab_ operation");
        return;
    }
    turn->events[turn->event_count] = *event;
    turn->events[turn->event_count++].worker = worker;
}

static bool add_event(struct walk *walk, struct step *step, struct event event, struct error *error)
{
    if (!observer_see(&walk->observer, &event, error))
        return false;
    step->events[step->event_count++] = event;
    step->broken |=
        walk->observer.ruling.broken & ~workload_properties(walk->workload, PROPERTY_POSSIBLE);
    return true;
}

static bool resume(struct walk *walk, struct step *step, struct error *error)
{
    const int worker = step->move.worker;
    struct turn turn;

    if (!walk->executor.resume(walk->executor.context, worker, step->effect.result, &turn, error))
        return false;
    walk->pending[worker] = turn.op;
    for (size_t i = 0; i < turn.event_count; i++)
        if (!add_event(walk, step, turn.events[i], error))
            return false;
    return true;
}

bool walk_open(struct walk *walk, const struct workload *workload, const struct objects *objects,
               struct rules rules, struct executor executor, struct listener listener,
               struct error *error)
{
    *walk = (struct walk){.workload = workload,
                          .executor = executor,
                          .model = {objects, workload_workers(workload), rules}};
    walk->state = allocate(model_cells(&walk->model), sizeof *walk->state, error);
    walk->holders = allocate(objects->count, sizeof *walk->holders, error);
    if (!walk->state || !walk->holders ||
        !observer_open(&walk->observer, workload, objects, listener, error))
        return false;
    model_start(&walk->model, walk->state);
    for (int worker = 0; worker < walk->model.workers; worker++)
        if (!resume(walk, &(struct step){.move.worker = worker}, error))
            return false;
    return true;
}

void walk_close(struct walk *walk)
{
    observer_close(&walk->observer);
    free(walk->state);
    free(walk->holders);
    schedule_free(&walk->moves);
    walk->state = NULL;
    walk->holders = NULL;
}

size_t walk_moves(const struct walk *walk, int worker, struct move moves[MAX_MOVES])
{
    bool bounded;

    return model_moves(&walk->model, walk->state, worker, &walk->pending[worker], moves, &bounded);
}

static bool is_blocked(const struct walk *walk, int worker)
{
    struct move moves[MAX_MOVES];

    return walk_moves(walk, worker, moves) == 0 || moves[0].kind != MOVE_STEP;
}

struct moment walk_moment(struct walk *walk)
{
    const bool stuck = walk->insight.deadlocked || walk->insight.at_rest;

    for (int worker = 0; worker < walk->model.workers; worker++) {
        struct doing *doing = &walk->doings[worker];

        doing->op = walk->pending[worker];
        if (model_is_relocking(&walk->model, walk->state, worker))
            doing->op = model_acquisition(&doing->op);
        doing->activity = activity_of(doing->op.kind, is_blocked(walk, worker));
        if (doing->activity == ACTIVITY_RUNNING && stuck)
            doing->activity = ACTIVITY_SPINNING;
        if (walk->insight.deadlocked && !(walk->insight.stuck & WORKER_BIT(worker)) &&
            worker_is_busy(walk->workload, worker, &doing->op) &&
            doing->activity != ACTIVITY_WORKING)
            doing->activity = ACTIVITY_RUNNING; /* if it waits, it need not for long */
    }
    return (struct moment){&walk->observer, walk->holders, walk->doings};
}

bool walk_has_finished(const struct walk *walk)
{
    for (int worker = 0; worker < walk->model.workers; worker++)
        if (walk->pending[worker].kind != LAB_OP_NONE &&
            !workload_role(walk->workload, worker, NULL)->server)
            return false;
    return true;
}

static bool refuse(struct walk *walk, const struct move *move, struct error *error)
{
    const struct moment moment = walk_moment(walk);
    struct move moves[MAX_MOVES];
    char why[SENTENCE_SIZE] = "";

    if (move->worker >= walk->model.workers) {
        append(why, sizeof why, "the workers are numbered 0 to %d", walk->model.workers - 1);
    } else if (move->kind == MOVE_FLUSH) {
        append(why, sizeof why, "%s has no delayed store%s",
               worker_name(walk->workload, move->worker),
               walk->model.rules.tso ? "" : " without --memory=tso");
    } else if (move->kind == MOVE_SPURIOUS) {
        append(why, sizeof why, "%s",
               walk->model.rules.spurious ? "that worker is not asleep" : "it needs --spurious");
    } else if (is_blocked(walk, move->worker)) {
        char doing[SENTENCE_SIZE];

        describe_doing(&moment, move->worker, doing);
        append(why, sizeof why, "%s %s", worker_name(walk->workload, move->worker), doing);
    } else {
        const size_t count = walk_moves(walk, move->worker, moves);

        append(why, sizeof why, "that worker's move must be");
        for (size_t i = 0; i < count && i < 8; i++)
            append(why, sizeof why, "%s %s", i ? " or" : "", move_text(&moves[i]));
    }
    return error_invalid(error,
                         "step %zu of the schedule, '%s', does not fit: %s. Replay with the "
                         "solution and options that the schedule was made for",
                         walk->step_count + 1, move_text(move), why);
}

static bool is_possible(const struct walk *walk, const struct move *move)
{
    struct move moves[MAX_MOVES];
    const size_t count =
        move->worker < walk->model.workers ? walk_moves(walk, move->worker, moves) : 0;

    for (size_t i = 0; i < count; i++)
        if (moves_equal(&moves[i], move))
            return true;
    return false;
}

/* Make a call for real, if the executor is real. `expected` is the model's result, where it has
 * one. */
static bool perform(struct walk *walk, int worker, const struct op *call, const int *expected,
                    struct error *error)
{
    const struct objects *objects = walk->model.objects;
    int result = expected ? *expected : 0;

    if (call->kind == LAB_OP_NONE)
        return true;
    if (walk->executor.perform &&
        !walk->executor.perform(walk->executor.context, worker, call, &result, error))
        return false;
    if (expected && result != *expected)
        return error_failed(error,
                            "at step %zu the real %s returned %d, where the model expects %d: has "
                            "something else written to the shared region?",
                            walk->step_count + 1, op_text(objects, call), result, *expected);
    (void)holders_give(walk->holders, objects, call, worker);
    holders_take(walk->holders, objects, call, result, worker);
    return true;
}

static bool carry_out(struct walk *walk, struct step *step, struct error *error)
{
    const struct effect *effect = &step->effect;
    const int worker = step->move.worker;

    if (!perform(walk, step->move.kind == MOVE_FLUSH ? NOBODY : worker, &effect->real,
                 effect->completes ? &effect->result : NULL, error))
        return false;
    for (int waiter = 0; waiter < walk->model.workers; waiter++) {
        const struct op call = model_acquisition(&walk->pending[waiter]);

        if ((effect->handed & WORKER_BIT(waiter)) &&
            !perform(walk, waiter, &call, &(int){0}, error))
            return false;
    }
    if (effect->foreign) {
        const struct event event = {
            .site = step->op.site,
            .ns = walk->observer.last[worker].event.ns,
            .worker = worker,
            .type = EVENT_FOREIGN_UNLOCK,
            .values = {op_gives(&step->op), effect->holder == NOBODY ? NO_VALUE : effect->holder}};

        if (!add_event(walk, step, event, error))
            return false;
    }
    return !effect->completes || resume(walk, step, error);
}

bool walk_step(struct walk *walk, struct move move, struct error *error)
{
    if (!is_possible(walk, &move))
        return refuse(walk, &move, error);

    struct step *step = &walk->latest;
    *step = (struct step){.move = move, .op = walk->pending[move.worker]};
    walk->insight = (struct insight){0};
    model_apply(&walk->model, walk->state, &move, &step->op, &step->effect);
    if (move.kind == MOVE_FLUSH)
        step->op = step->effect.real;
    if (step->op.object != NO_OBJECT)
        step->value = walk->state[step->op.object];
    if (!carry_out(walk, step, error) || !schedule_add(&walk->moves, move, error))
        return false;
    walk->step_count++;
    if (walk->after_step)
        walk->after_step(walk->after_step_context, walk);
    return true;
}
