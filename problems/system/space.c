#include "problems/system/space.h"

#include "base/heap.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

/* A glance asks only whether its first state is a deadlock, or at rest. */
enum {
    GLANCE_STATES = 20000, /* enough, once it is known that nobody is stuck */
    MOST_GLANCE_STATES = 3000000,
    SAMPLE_STEPS = 200000,
    SAMPLE_TURN = 64, /* steps in a row by one worker, on average */
};

static bool judge_anew(struct space *space, uint32_t before, uint32_t list,
                       struct judgement *judgement, struct error *error)
{
    static struct ruling ruling;
    size_t count;
    const struct event *events = locals_events(space->locals, list, &count);

    *judgement = (struct judgement){.judge = NO_ID};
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
        judgement->enters |=
            effect == EFFECT_ENTERS && !workload_role(space->workload, event.worker, NULL)->server;
    }
    if (before == NO_ID)
        return true;
    judgement->broken = ruling.broken;
    judgement->judge = intern_add(&space->judges, space->judge, space->judges.width, error);
    return judgement->judge != NO_ID;
}

/* The judge is pure, so it need see each list of events only once in each of its states. */
static bool judge(struct space *space, struct state *state, uint32_t list,
                  struct move_result *result, struct error *error)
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
    result->label |= space->judgements[id].enters ? EDGE_ENTERS : 0;
    result->broken |= space->judgements[id].broken;
    return true;
}

static bool arrive(struct space *space, struct state *state, int worker,
                   const struct transition *transition, struct move_result *result,
                   struct error *error)
{
    if (transition->next == NO_ID)
        return locals_blame(space->locals, transition, error);
    state->locals[worker] = space->locals->items[transition->next].representative;
    return transition->events == NO_EVENTS ||
           judge(space, state, transition->events, result, error);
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
    return local->merged ? NULL : locals_follow(space->locals, from, result, error);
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

static bool make_move(struct space *space, struct state *state, const struct move *move,
                      struct move_result *result, struct error *error)
{
    const struct local *const local = space_local(space, state, move->worker);
    const struct op *const op = &local->op;
    const int32_t *const before = intern_get(&space->memories, state->memory);
    const bool was_busy = local->status;
    int value;

    result->label = edge_label(move->worker + (move->kind == MOVE_FLUSH ? space->model.workers : 0),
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
            result->broken = workload_properties(space->workload, PROPERTY_OWNER);
        if (!effect.completes)
            return true;
        value = effect.result;
    }

    const struct transition *transition = follow(space, state->locals[move->worker], value, error);
    if (!transition || !arrive(space, state, move->worker, transition, result, error))
        return false;
    if (was_busy && !space_local(space, state, move->worker)->status) {
        result->label |= EDGE_FINISHES;
        space->unfinished &= ~WORKER_BIT(move->worker);
    }
    return true;
}

static size_t moves_of(struct space *space, const struct state *state, int worker,
                       struct move moves[MAX_MOVES])
{
    return model_moves(&space->model, intern_get(&space->memories, state->memory), worker,
                       &space_local(space, state, worker)->op, moves, &space->bounded);
}

static size_t list_moves(void *context, const void *state)
{
    struct space *space = context;
    size_t count = 0;

    for (int worker = 0; worker < space->model.workers; worker++)
        if (!(space->suspended & WORKER_BIT(worker)))
            count += moves_of(space, state, worker, &space->moves[count]);
    return count;
}

struct move space_nth_move(struct space *space, const struct state *state, size_t nth)
{
    (void)list_moves(space, state);
    return space->moves[nth];
}

static bool apply(void *context, void *state, size_t nth, struct move_result *result,
                  struct error *error)
{
    struct space *space = context;
    const bool ok = make_move(space, state, &space->moves[nth], result, error);

    space->unbroken &= ~result->broken;
    return ok;
}

/* Breadth first, it takes too long to see everyone finish where many workers each have far to go.
 * So try some long schedules. */
static bool sample_schedules(struct space *space, struct error *error)
{
    const int workers = space->model.workers;
    struct state state = space->first;
    uint64_t random = 1;

    for (int step = 0, worker = 0, blocked = 0; step < SAMPLE_STEPS && space->unfinished; step++) {
        const size_t count = moves_of(space, &state, worker, space->moves);

        if (count > 0 && !make_move(space, &state, &space->moves[random_next(&random) % count],
                                    &(struct move_result){0}, error))
            return false;
        blocked = count > 0 ? 0 : blocked + 1;
        if (blocked > 8 * workers)
            state = space->first;
        if (count == 0 || random_next(&random) % SAMPLE_TURN == 0)
            worker = random_between(&random, 0, workers - 1);
    }
    return true;
}

static bool start(void *context, void *first, uint32_t *broken, struct error *error)
{
    struct space *space = context;
    const struct schedule *prefix = space->settings->start;
    struct state *const state = &space->first;
    struct move_result result = {0};

    model_start(&space->model, space->cells);
    state->memory = intern_add(&space->memories, space->cells, space->memories.width, error);
    state->judge = intern_add(&space->judges, space->judge, space->judges.width, error);
    for (int worker = 0; worker < space->model.workers && error->kind == ERROR_NONE; worker++)
        (void)arrive(space, state, worker, &space->locals->starts[worker], &result, error);
    if (error->kind != ERROR_NONE)
        return false;
    *broken = prefix ? 0 : result.broken;
    for (size_t i = 0; prefix && i < prefix->count; i++)
        if (!make_move(space, state, &prefix->moves[i], &result, error))
            return false;
    memcpy(first, state, space->system.state_size);
    if (!space->settings->glance)
        return true;

    /* Spurious wake-ups never hide a deadlock, so a glance has no use for any more of them. */
    space->model.rules.spurious = false;
    for (int worker = 0; worker < space->model.workers; worker++)
        if (space_local(space, state, worker)->status)
            space->unfinished |= WORKER_BIT(worker);
    return sample_schedules(space, error);
}

/* A shared write makes a worker known, and so does arriving at a semaphore or a mutex. */
static bool is_known(const struct space *space, const struct state *state, int worker)
{
    const struct local *local = space_local(space, state, worker);
    const struct op_info *info = op_info(local->op.kind);

    return local->announced ||
           (info->may_block && info->writes &&
            (space->model.rules.queues == QUEUES_WEAK ||
             model_has_begun(&space->model, intern_get(&space->memories, state->memory), worker)));
}

static void status(void *context, const void *state, uint8_t tasks[])
{
    const struct space *space = context;

    for (int worker = 0; worker < space->model.workers; worker++) {
        tasks[worker] = space_local(space, state, worker)->status;
        if (tasks[worker] == TASK_TRYING && is_known(space, state, worker))
            tasks[worker] |= TASK_KNOWN;
    }
}

static size_t memory(void *context)
{
    const struct space *space = context;

    return locals_memory(space->locals) + intern_memory(&space->memories) +
           intern_memory(&space->judges) + intern_memory(&space->cases) +
           space->judgement_capacity * sizeof *space->judgements;
}

static bool may_go_on(void *context, uint32_t states, uint32_t broken)
{
    struct space *space = context;
    const struct explore_settings *settings = space->settings;

    broken &= ~workload_properties(space->workload, PROPERTY_POSSIBLE);
    if (settings->glance)
        return states <= (space->unfinished ? MOST_GLANCE_STATES : GLANCE_STATES);
    return !(broken & settings->decisive) &&
           !growth_ends_search(space->growth, space->locals, states, broken & settings->required,
                               settings->max_states != 0);
}

bool space_open(struct space *space, struct locals *locals, const struct explore_settings *settings,
                struct growth *growth, struct error *error)
{
    const struct workload *workload = locals->workload;
    const int workers = workload_workers(workload);

    *space = (struct space){
        .system = {.context = space,
                   .state_size =
                       offsetof(struct state, locals) + (size_t)workers * sizeof(uint32_t),
                   .tasks = settings->rules.tso ? 2 * workers : workers,
                   .start = start,
                   .apply = apply,
                   .moves = list_moves,
                   .status = status,
                   .memory = memory,
                   .may_go_on = may_go_on},
        .settings = settings,
        .growth = growth,
        .workload = workload,
        .locals = locals,
        .model = {&locals->instance.objects, workers, settings->rules},
        .judges.width = (workload->judge.size + 8) / 8 * 8, /* aligned, and not 0 */
        .cases.width = 2 * sizeof(uint32_t),
        .unbroken = workload->judge.outcome ? ~(property_set)0
                                            : workload_properties(workload, PROPERTY_SAFETY) |
                                                  workload_properties(workload, PROPERTY_AT_REST) |
                                                  workload_properties(workload, PROPERTY_POSSIBLE)};
    space->memories.width = model_cells(&space->model) * sizeof *space->cells;
    space->cells = allocate(1, space->memories.width, error);
    space->judge = allocate(1, space->judges.width, error);
    space->moves = allocate((size_t)workers * MAX_MOVES, sizeof *space->moves, error);
    return space->cells && space->judge && space->moves;
}

void space_close(struct space *space)
{
    intern_free(&space->memories);
    intern_free(&space->judges);
    intern_free(&space->cases);
    free(space->judgements);
    free(space->cells);
    free(space->judge);
    free(space->moves);
    *space = (struct space){0};
}
