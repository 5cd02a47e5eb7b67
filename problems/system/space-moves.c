#include "problems/system/space-moves.h"

#include "base/heap.h"

#include <string.h>

enum {
    MOST_JOINED_STEPS = 16, /* so that a loop of eager steps does not hold up the others */
    MOST_LISTS = 2,
};

/* The lists of events of one move's steps, filled up with NO_EVENTS. */
struct move_events {
    uint32_t lists[MOST_LISTS];
};

struct judge_case {
    uint32_t judge;
    struct move_events events;
};

static bool judge_list(struct space *space, bool judges, uint32_t list, struct ruling *ruling,
                       struct judgement *judgement, struct error *error)
{
    size_t count;
    const struct event *events = locals_events(space->locals, list, &count);

    for (size_t i = 0; i < count; i++) {
        struct event event = events[i];
        const enum event_effect effect = workload_event(space->workload, event.type)->effect;

        if (judges && !workload_judge(space->workload, space->model.objects, space->judge, &event,
                                      ruling, error))
            return false;
        space->types_seen |= UINT32_C(1) << event.type;
        judgement->enters |=
            effect == EFFECT_ENTERS && !workload_role(space->workload, event.worker, NULL)->server;
    }
    return true;
}

static bool judge_anew(struct space *space, uint32_t before, struct move_events events,
                       struct judgement *judgement, struct error *error)
{
    static struct ruling ruling;

    *judgement = (struct judgement){.judge = NO_ID};
    if (before != NO_ID)
        memcpy(space->judge, intern_get(&space->judges, before), space->judges.width);
    ruling_clear(&ruling);
    for (size_t i = 0; i < MOST_LISTS; i++)
        if (!judge_list(space, before != NO_ID, events.lists[i], &ruling, judgement, error))
            return false;
    if (before == NO_ID)
        return true;
    for (worker_set left = space->reduction.forgotten; left; left &= left - 1)
        space->workload->judge.forget(space->workload, space->judge, __builtin_ctz(left));
    if (space->reduction.sorted)
        judgement->renaming = sort_judge(&space->sorter, space->judge, error);
    judgement->broken = ruling.broken;
    judgement->judge = intern_add(&space->judges, space->judge, space->judges.width, error);
    return judgement->judge != NO_ID && judgement->renaming != NO_ID;
}

/* The judge is pure, so it need see the same events only once in each of its states. */
static bool judge(struct space *space, struct state *state, struct move_events events,
                  struct move_result *result, struct error *error)
{
    const struct judge_case key = {space->unbroken ? state->judge : NO_ID, events};
    const uint32_t known = space->cases.count;

    space->cases.width = sizeof key;

    const uint32_t id = intern_add(&space->cases, &key, sizeof key, error);

    if (id == NO_ID)
        return false;
    if (id == known && (!reserve(&space->judgements, &space->judgement_capacity, (size_t)id + 1,
                                 sizeof *space->judgements, error) ||
                        !judge_anew(space, key.judge, events, &space->judgements[id], error)))
        return false;
    state->judge = space->judgements[id].judge;
    result->label |= space->judgements[id].enters ? EDGE_ENTERS : 0;
    result->broken |= space->judgements[id].broken;
    result->renaming = space->judgements[id].renaming;
    return true;
}

static bool arrive(struct space *space, struct state *state, int worker,
                   const struct transition *transition, struct move_events *events,
                   struct error *error)
{
    if (transition->next == NO_ID)
        return locals_report_fault(space->locals, transition, error);
    state->locals[worker] = space->locals->items[transition->next].representative;
    events->lists[events->lists[0] != NO_EVENTS] = transition->events;
    return true;
}

static const struct transition *follow(struct space *space, uint32_t from, int result,
                                       struct error *error)
{
    const struct transition *known = locals_known(space->locals, from, result);
    const struct local *local = &space->locals->items[from];
    bool novel;

    /* Every result that any transition has is in `values`, so the merge has allowed for it. */
    if (known)
        return known;
    if (op_info(local->op.kind)->returns_value &&
        !locals_learn(space->locals, local->op.object, result, &novel, error))
        return NULL;
    /* A reduction rests on the tables as they are. */
    return local->merged || space->reduction.alike
               ? NULL
               : locals_follow(space->locals, from, result, error);
}

/* No operation need ever return a semaphore's value, so its growth is looked for here. */
static bool remember_cells(struct space *space, struct state *state, int object,
                           struct error *error)
{
    const uint32_t known = space->memories.count;
    bool novel;

    state->memory = intern_add(&space->memories, space->cells, space->memories.width, error);
    return state->memory != NO_ID &&
           (state->memory != known || object == NO_OBJECT ||
            locals_learn(space->locals, object, space->cells[object], &novel, error));
}

static bool take_step(struct space *space, struct state *state, const struct move *move,
                      struct move_result *result, struct move_events *events, struct error *error)
{
    const struct local *const local = space_local(space, state, move->worker);
    const struct op *const op = &local->op;
    const int32_t *const before = intern_get(&space->memories, state->memory);
    const bool was_busy = local->status;
    int value;

    result->label |=
        edge_label(move->worker + (move->kind == MOVE_FLUSH ? space->model.workers : 0),
                   move->kind == MOVE_SPURIOUS ? EDGE_SPURIOUS
                   : move->kind != MOVE_STEP   ? 0
                   : op->kind == LAB_OP_IDLE   ? EDGE_IDLE
                   : op->kind == LAB_OP_WORK   ? EDGE_WORK
                                               : 0);
    if (op->kind == LAB_OP_LOAD && !space->model.rules.tso) {
        value = before[op->object]; /* most steps are these, and they change nothing */
    } else {
        struct effect effect;

        memcpy(space->cells, before, space->memories.width);
        model_apply(&space->model, space->cells, move, op, &effect);
        if (memcmp(space->cells, before, space->memories.width) != 0 &&
            !remember_cells(space, state, op->object, error))
            return false;
        if (effect.foreign)
            result->broken |= workload_properties(space->workload, PROPERTY_OWNER);
        /* A stranger's unlock ends the hold of the reader with the lowest number. */
        if (effect.foreign && op->kind == LAB_OP_RWLOCK_UNLOCK && space->reduction.sorted) {
            space->is_asymmetric = true;
            return false;
        }
        if (!effect.completes)
            return true;
        value = effect.result;
    }

    const struct transition *transition = follow(space, state->locals[move->worker], value, error);
    if (!transition || !arrive(space, state, move->worker, transition, events, error))
        return false;
    if (was_busy && !space_local(space, state, move->worker)->status) {
        result->label |= EDGE_FINISHES;
        space->unfinished &= ~WORKER_BIT(move->worker);
    }
    return true;
}

/* A move's step and those that are joined to it. Returns how many, or 0 on failure. */
static int take_steps(struct space *space, struct state *state, const struct move *move,
                      struct movers movers, struct move_result *result, struct move_events *events,
                      struct error *error)
{
    const uint32_t *const local = &state->locals[move->worker];
    const struct move next = {.kind = MOVE_STEP, .worker = move->worker};
    bool goes_on = movers.deferred && movers.deferred[*local];

    for (int steps = 1;; steps++) {
        if (!take_step(space, state, steps == 1 ? move : &next, result, events, error))
            return 0;
        goes_on |= movers.eager && movers.eager[*local] && steps < MOST_JOINED_STEPS &&
                   events->lists[MOST_LISTS - 1] == NO_EVENTS;
        if (!goes_on)
            return steps;
        goes_on = false;
        result->label |= EDGE_JOINED;
    }
}

bool space_make_move(struct space *space, struct state *state, const struct move *move,
                     struct move_result *result, struct error *error)
{
    struct move_events events = {0};

    return take_steps(space, state, move, space->reduction.movers, result, &events, error) &&
           (events.lists[0] == NO_EVENTS || judge(space, state, events, result, error)) &&
           (!space->reduction.sorted ||
            sort_state(&space->sorter, state, &result->renaming, error));
}

int space_count_steps(struct space *space, const struct state *state, const struct move *move,
                      bool with_eager, struct error *error)
{
    struct movers movers = space->reduction.movers;
    struct state after;

    if (!with_eager)
        movers.eager = NULL;
    return take_steps(space, memcpy(&after, state, space->system.state_size), move, movers,
                      &(struct move_result){0}, &(struct move_events){0}, error);
}

bool space_start_worker(struct space *space, struct state *state, int worker,
                        struct move_result *result, struct error *error)
{
    const worker_set sorted = space->reduction.sorted;
    struct move_events events = {0};

    space->reduction.sorted = 0;

    const bool ok = arrive(space, state, worker, &space->locals->starts[worker], &events, error) &&
                    (events.lists[0] == NO_EVENTS || judge(space, state, events, result, error));
    space->reduction.sorted = sorted;
    return ok;
}
