/* The half of the model that only looks: who can move. */
#include "model/model-state.h"

size_t model_cells(const struct model *model)
{
    return buffer_start(model, model->rules.tso ? model->workers : 0);
}

struct op model_acquisition(const struct op *op)
{
    if (op->kind != LAB_OP_COND_WAIT)
        return *op;
    return (struct op){
        .site = op->site, .kind = LAB_OP_MUTEX_LOCK, .object = op->mutex, .mutex = NO_OBJECT};
}

bool model_has_begun(const struct model *model, const int32_t state[], int worker)
{
    return waiter_of(model, state, worker).wait != WAIT_NONE;
}

bool model_is_relocking(const struct model *model, const int32_t state[], int worker)
{
    const struct waiter waiter = waiter_of(model, state, worker);

    return waiter.wait == WAIT_RELOCKING ||
           (waiter.wait == WAIT_QUEUED &&
            model->objects->items[waiter.object].kind == OBJECT_MUTEX);
}

bool model_buffered(const struct model *model, const int32_t state[], int worker, int place,
                    int *object, int *value)
{
    if (place >= buffer_length(model, state, worker))
        return false;

    const int32_t *pair = &state[buffer_start(model, worker) + 1 + 2 * (size_t)place];
    *object = pair[0];
    *value = pair[1];
    return true;
}

int model_owner(const struct model *model, const int32_t state[], int object)
{
    if (model->objects->items[object].kind == OBJECT_MUTEX)
        return state[object] % ONE_LEVEL - 1;
    if (model->objects->items[object].kind == OBJECT_RWLOCK && state[object] < 0)
        return -state[object] - 1;
    return NOBODY;
}

worker_set waiters_in(const struct model *model, const int32_t state[], int object,
                      enum wait_state wait)
{
    worker_set set = 0;

    for (int worker = 0; worker < model->workers; worker++) {
        const struct waiter waiter = waiter_of(model, state, worker);

        if (waiter.wait == wait && waiter.object == object)
            set |= WORKER_BIT(worker);
    }
    return set;
}

worker_set model_waiters(const struct model *model, const int32_t state[], int object)
{
    return waiters_in(model, state, object, WAIT_QUEUED) |
           waiters_in(model, state, object, WAIT_QUEUED_TO_WRITE) |
           waiters_in(model, state, object, WAIT_ASLEEP);
}

static bool prefers_writers(const struct model *model, int object)
{
    return model->objects->items[object].flavour == LAB_PREFER_WRITERS;
}

bool would_return(const struct model *model, const int32_t state[], int worker,
                  const struct op *call)
{
    const int object = call->object;
    const int flavour = model->objects->items[object].flavour;

    switch (call->kind) {
    case LAB_OP_SEM_WAIT:
        return state[object] > 0;
    case LAB_OP_MUTEX_LOCK:
        return state[object] == 0 ||
               (model_owner(model, state, object) == worker &&
                (flavour == LAB_MUTEX_RECURSIVE || flavour == LAB_MUTEX_ERRORCHECK));
    case LAB_OP_RWLOCK_READ:
        return state[object] >= 0 && !(prefers_writers(model, object) &&
                                       waiters_in(model, state, object, WAIT_QUEUED_TO_WRITE));
    default:
        return state[object] == 0;
    }
}

/* All but plain loads and stores are locked instructions or system calls, which drain the buffer.
 */
static bool drains(enum lab_op kind)
{
    return kind != LAB_OP_LOAD && kind != LAB_OP_STORE && kind != LAB_OP_SEM_GETVALUE &&
           kind != LAB_OP_KEEP_SPINNING && kind != LAB_OP_IDLE && kind != LAB_OP_WORK;
}

static bool can_step(const struct model *model, const int32_t state[], int worker,
                     const struct op *op, bool *bounded)
{
    const enum wait_state wait = waiter_of(model, state, worker).wait;
    const int buffered = buffer_length(model, state, worker);

    if (op->kind == LAB_OP_NONE || (buffered > 0 && drains(op->kind)))
        return false;
    if (op->kind == LAB_OP_STORE && buffered > 0 && buffered == model->rules.buffer) {
        *bounded = true;
        return false;
    }
    if (wait == WAIT_GRANTED || !op_info(op->kind)->may_block)
        return true;
    if (wait == WAIT_NONE && (op->kind == LAB_OP_COND_WAIT || op->kind == LAB_OP_FUTEX_WAIT))
        return true;
    if (wait == WAIT_ASLEEP)
        return false;
    if (model->rules.fifo) /* one in a queue waits to be handed it; any other gets it, or queues */
        return wait == WAIT_NONE || wait == WAIT_RELOCKING;
    if (wait == WAIT_NONE && op->kind == LAB_OP_RWLOCK_WRITE && prefers_writers(model, op->object))
        return true; /* to hold readers back, it must make itself known */

    const struct op call = model_acquisition(op);
    return would_return(model, state, worker, &call);
}

/* Add a move for each way of picking `wanted` more of the candidates. */
static size_t add_wakings(struct move moves[MAX_MOVES], size_t count, struct move move,
                          worker_set candidates, int wanted, bool *bounded)
{
    if (wanted == 0 && count == MAX_MOVES - 2) /* a flush may need a place too */
        *bounded = true;
    else if (wanted == 0)
        moves[count++] = move;
    while (wanted > 0 && __builtin_popcount(candidates) >= wanted && count < MAX_MOVES - 1) {
        struct move with = move;

        with.wakes |= WORKER_BIT(__builtin_ctz(candidates));
        candidates &= candidates - 1;
        count = add_wakings(moves, count, with, candidates, wanted - 1, bounded);
    }
    return count;
}

static size_t add_steps(const struct model *model, const int32_t state[], int worker,
                        const struct op *op, struct move moves[MAX_MOVES], bool *bounded)
{
    moves[0] = (struct move){.kind = MOVE_STEP, .worker = worker};
    if (op->kind == LAB_OP_KEEP_SPINNING) {
        moves[1] = moves[0];
        moves[0].choice = CHOICE_NO;
        moves[1].choice = CHOICE_YES;
        return 2;
    }
    if ((op->kind == LAB_OP_COND_SIGNAL || op->kind == LAB_OP_FUTEX_WAKE) && !model->rules.fifo) {
        const worker_set sleepers = waiters_in(model, state, op->object, WAIT_ASLEEP);
        const int wanted = op->kind == LAB_OP_COND_SIGNAL ? 1 : op->a;

        if (__builtin_popcount(sleepers) > wanted) {
            moves[0].choice = CHOICE_WAKE;
            return add_wakings(moves, 0, moves[0], sleepers, wanted, bounded);
        }
    }
    return 1;
}

size_t model_moves(const struct model *model, const int32_t state[], int worker,
                   const struct op *op, struct move moves[MAX_MOVES], bool *bounded)
{
    size_t count = 0;

    if (can_step(model, state, worker, op, bounded))
        count = add_steps(model, state, worker, op, moves, bounded);
    if (model->rules.spurious && waiter_of(model, state, worker).wait == WAIT_ASLEEP)
        moves[count++] = (struct move){.kind = MOVE_SPURIOUS, .worker = worker};
    if (buffer_length(model, state, worker) > 0)
        moves[count++] = (struct move){.kind = MOVE_FLUSH, .worker = worker};
    return count;
}
