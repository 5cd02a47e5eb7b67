#include "problems/system/space.h"

#include "base/heap.h"
#include "explore/graph.h"

#include <stdlib.h>
#include <string.h>

static property_set judged_properties(const struct workload *workload)
{
    return workload_properties(workload, PROPERTY_SAFETY) |
           workload_properties(workload, PROPERTY_AT_REST) |
           workload_properties(workload, PROPERTY_POSSIBLE) |
           workload_properties(workload, PROPERTY_OWNER);
}

bool space_open(struct space *space, struct locals *locals, struct rules rules, struct error *error)
{
    const struct workload *workload = locals->workload;
    const int workers = workload_workers(workload);

    *space = (struct space){
        .workload = workload,
        .locals = locals,
        .model = {&locals->instance.objects, workers, rules},
        .state_size = offsetof(struct state, locals) + (size_t)workers * sizeof(uint32_t),
        .judges.width = (workload->judge.size + 8) / 8 * 8, /* aligned, and not 0 */
        .cases.width = 2 * sizeof(uint32_t)};
    space->unbroken = workload->judge.outcome ? ~(property_set)0 : judged_properties(workload);
    space->memories.width = model_cells(&space->model) * sizeof *space->cells;
    space->cells = allocate(1, space->memories.width, error);
    space->judge = allocate(1, space->judges.width, error);
    return space->cells && space->judge;
}

void space_close(struct space *space)
{
    intern_free(&space->memories);
    intern_free(&space->judges);
    intern_free(&space->cases);
    free(space->judgements);
    free(space->cells);
    free(space->judge);
    *space = (struct space){0};
}

size_t space_memory(const struct space *space)
{
    return locals_memory(space->locals) + intern_memory(&space->memories) +
           intern_memory(&space->judges) + intern_memory(&space->cases) +
           space->judgement_capacity * sizeof *space->judgements;
}

static bool judge_anew(struct space *space, uint32_t before, uint32_t list,
                       struct judgement *judgement, struct error *error)
{
    static struct ruling ruling;
    size_t count;
    const struct event *events = locals_events(space->locals, list, &count);

    *judgement = (struct judgement){.judge = NO_ID, .label = EDGE_EVENT};
    if (before != NO_ID)
        memcpy(space->judge, intern_get(&space->judges, before), space->judges.width);
    ruling_clear(&ruling);
    for (size_t i = 0; i < count; i++) {
        struct event event = events[i];
        const enum event_effect effect = workload_event(space->workload, event.type)->effect;

        if (before != NO_ID && !workload_judge(space->workload, space->model.objects, space->judge,
                                               &event, &ruling, error))
            return false;
        space->types_seen |= UINT32_C(1) << event.type;
        if (effect != EFFECT_ASKS)
            judgement->label |= EDGE_HEADWAY;
        if (effect == EFFECT_ENTERS)
            judgement->label |= EDGE_ENTERS;
    }
    if (before == NO_ID)
        return true;
    judgement->broken = ruling.broken;
    judgement->judge = intern_add(&space->judges, space->judge, space->judges.width, error);
    return judgement->judge != NO_ID;
}

/* The judge is pure, so it need see each list of events only once in each of its states. */
static bool judge(struct space *space, struct state *state, uint32_t list, uint16_t *label,
                  property_set *broken, struct error *error)
{
    const uint32_t key[] = {space->unbroken ? state->judge : NO_ID, list};
    const uint32_t known = space->cases.count;
    const uint32_t id = intern_add(&space->cases, key, sizeof key, error);

    if (id == NO_ID)
        return false;
    if (id == known && (!reserve(&space->judgements, &space->judgement_capacity, (size_t)id + 1,
                                 sizeof *space->judgements, error) ||
                        !judge_anew(space, key[0], list, &space->judgements[id], error)))
        return false;
    state->judge = space->judgements[id].judge;
    *label |= space->judgements[id].label;
    *broken |= space->judgements[id].broken;
    return true;
}

static bool arrive(struct space *space, struct state *state, int worker,
                   const struct transition *transition, uint16_t *label, property_set *broken,
                   struct error *error)
{
    if (transition->next == NO_ID)
        return locals_blame(space->locals, transition, error);
    state->locals[worker] = space->locals->items[transition->next].representative;
    return transition->events == NO_EVENTS ||
           judge(space, state, transition->events, label, broken, error);
}

bool space_start(struct space *space, struct state *state, property_set *broken,
                 struct error *error)
{
    uint16_t label = 0;

    model_start(&space->model, space->cells);
    *broken = 0;
    *state =
        (struct state){intern_add(&space->memories, space->cells, space->memories.width, error),
                       intern_add(&space->judges, space->judge, space->judges.width, error),
                       {0}};
    for (int worker = 0; worker < space->model.workers && error->kind == ERROR_NONE; worker++)
        (void)arrive(space, state, worker, &space->locals->starts[worker], &label, broken, error);
    return error->kind == ERROR_NONE;
}

size_t space_moves(struct space *space, const struct state *state, int worker,
                   struct move moves[MAX_MOVES])
{
    return model_moves(&space->model, intern_get(&space->memories, state->memory), worker,
                       &space_local(space, state, worker)->op, moves, &space->bounded);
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
    space->surprised = local->merged;
    return local->merged ? NULL : locals_follow(space->locals, from, result, error);
}

bool space_move(struct space *space, struct state *state, const struct move *move, uint16_t *label,
                property_set *broken, struct error *error)
{
    const struct op *op = &space_local(space, state, move->worker)->op;
    const int32_t *const before = intern_get(&space->memories, state->memory);
    int result;

    *broken = 0;
    *label = (uint16_t)move_actor(move);
    if (move->kind == MOVE_SPURIOUS)
        *label |= EDGE_SPURIOUS;
    else if (move->kind == MOVE_STEP && op->kind >= LAB_OP_IDLE)
        *label |= op->kind == LAB_OP_IDLE ? EDGE_IDLE : EDGE_WORK;

    if (op->kind == LAB_OP_LOAD && !space->model.rules.tso) {
        result = before[op->object]; /* most steps are these, and they change nothing */
    } else {
        struct effect effect;

        memcpy(space->cells, before, space->memories.width);
        model_apply(&space->model, space->cells, move, op, &effect);
        if (memcmp(space->cells, before, space->memories.width) != 0)
            state->memory =
                intern_add(&space->memories, space->cells, space->memories.width, error);
        if (effect.foreign)
            *broken = workload_properties(space->workload, PROPERTY_OWNER);
        if (!effect.completes || state->memory == NO_ID)
            return state->memory != NO_ID;
        result = effect.result;
    }

    const struct transition *transition = follow(space, state->locals[move->worker], result, error);
    return transition && arrive(space, state, move->worker, transition, label, broken, error);
}
