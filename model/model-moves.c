/* The half of the model that only looks: who can move. */
#include "model/model-state.h"

const char *const queues_names[] = {"weak", "fifo", "any-waiter", NULL};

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

bool prefers_writers(const struct model *model, int object)
{
    return model->objects->items[object].flavour == LAB_PREFER_WRITERS;
}

bool refuses_unlock(const struct model *model, const int32_t state[], int worker, int mutex)
{
    return model->objects->items[mutex].flavour != LAB_MUTEX_NORMAL &&
           model_owner(model, state, mutex) != worker;
}

bool would_return(const struct model *model, const int32_t state[], int worker,
                  const struct op *call)
{
    const int object = call->object;
    const int flavour = model->objects->items[object].flavour;
    const bool mine = model_owner(model, state, object) == worker; /* then it may be EDEADLK */

    switch (call->kind) {
    case LAB_OP_SEM_WAIT:
        return state[object] > 0;
    case LAB_OP_MUTEX_LOCK:
        return state[object] == 0 ||
               (mine && (flavour == LAB_MUTEX_RECURSIVE || flavour == LAB_MUTEX_ERRORCHECK));
    case LAB_OP_RWLOCK_READ:
        return mine ||
               (state[object] >= 0 && !(prefers_writers(model, object) &&
                                        waiters_in(model, state, object, WAIT_QUEUED_TO_WRITE)));
    default:
        return mine || state[object] == 0;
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
    /* One in a queue waits to be handed the object. Any other gets it, or joins the queue. */
    if (model->rules.queues != QUEUES_WEAK)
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

/* Those who queue for a mutex, if an unlock by this worker would free it. */
static worker_set next_owners(const struct model *model, const int32_t state[], int worker,
                              int mutex)
{
    const bool frees = state[mutex] < 2 * ONE_LEVEL && !refuses_unlock(model, state, worker, mutex);

    return frees ? waiters_in(model, state, mutex, WAIT_QUEUED) : 0;
}

/* The writers that queue for an rwlock, if an unlock by this worker would let one of them in. */
static worker_set next_writers(const struct model *model, const int32_t state[], int worker,
                               int rwlock)
{
    const bool frees = state[rwlock] == 1 || model_owner(model, state, rwlock) == worker;

    if (!frees ||
        (!prefers_writers(model, rwlock) && waiters_in(model, state, rwlock, WAIT_QUEUED)))
        return 0;
    return waiters_in(model, state, rwlock, WAIT_QUEUED_TO_WRITE);
}

/* The waiters among whom a step may choose whom to wake, or whom to hand its object to. */
static worker_set candidates_of(const struct model *model, const int32_t state[], int worker,
                                const struct op *op)
{
    if (model->rules.queues == QUEUES_FIFO)
        return 0;
    if (op->kind == LAB_OP_COND_SIGNAL || op->kind == LAB_OP_FUTEX_WAKE)
        return waiters_in(model, state, op->object, WAIT_ASLEEP);
    if (model->rules.queues == QUEUES_WEAK || model_has_begun(model, state, worker))
        return 0;
    switch (op->kind) {
    case LAB_OP_SEM_POST:
        return waiters_in(model, state, op->object, WAIT_QUEUED);
    case LAB_OP_MUTEX_UNLOCK:
        return next_owners(model, state, worker, op->object);
    case LAB_OP_COND_WAIT:
        return next_owners(model, state, worker, op->mutex);
    case LAB_OP_RWLOCK_UNLOCK:
        return next_writers(model, state, worker, op->object);
    default:
        return 0;
    }
}

static size_t add_steps(const struct model *model, const int32_t state[], int worker,
                        const struct op *op, struct move moves[MAX_MOVES], bool *bounded)
{
    moves[0] = (struct move){.kind = MOVE_STEP, .worker = worker};
    if (op_is_choice(op)) {
        moves[1] = moves[0];
        moves[0].choice = CHOICE_NO;
        moves[1].choice = CHOICE_YES;
        return 2;
    }

    const worker_set candidates = candidates_of(model, state, worker, op);
    const int wanted = op->kind == LAB_OP_FUTEX_WAKE ? op->a : 1;

    if (!candidates || __builtin_popcount(candidates) <= wanted)
        return 1;
    moves[0].choice = CHOICE_WAKE;
    return add_wakings(moves, 0, moves[0], candidates, wanted, bounded);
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

size_t model_results(const struct objects *objects, int workers, const struct op *op,
                     const int **results)
{
    static const int counts[MAX_SCHEDULED_WORKERS] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                      11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                      22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    static const int deadlock[] = {0, EDEADLK}, refusal[] = {0, EPERM}, overflow[] = {0, EOVERFLOW};

    *results = counts;
    switch (op->kind) {
    case LAB_OP_NONE:
        return 0;
    case LAB_OP_KEEP_SPINNING:
    case LAB_OP_IDLE:
        return op_is_choice(op) ? 2 : 1;
    case LAB_OP_FUTEX_WAKE:
        return op->a < workers ? (size_t)op->a + 1 : (size_t)workers;
    case LAB_OP_SEM_POST: /* each post makes a new state, and no search holds a billion */
        *results = overflow;
        return objects->items[op->object].initial > SEM_VALUE_MAX / 2 ? 2 : 1;
    case LAB_OP_RWLOCK_READ:
    case LAB_OP_RWLOCK_WRITE:
        *results = deadlock;
        return 2;
    case LAB_OP_MUTEX_LOCK:
        *results = deadlock;
        return objects->items[op->object].flavour == LAB_MUTEX_ERRORCHECK ? 2 : 1;
    case LAB_OP_MUTEX_UNLOCK:
    case LAB_OP_COND_WAIT:
        *results = refusal;
        return objects->items[op_gives(op)].flavour == LAB_MUTEX_NORMAL ? 1 : 2;
    default:
        return op_info(op->kind)->tries ? 2 : 1;
    }
}
