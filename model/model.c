/* The half of the model that acts: what a move does. */
#include "model/model-state.h"

#include <string.h>

/* One move in the making. */
struct act {
    const struct model *model;
    int32_t *state;
    int worker;
    struct effect *effect;
};

void model_start(const struct model *model, int32_t state[])
{
    memset(state, 0, model_cells(model) * sizeof *state);
    for (size_t i = 0; i < model->objects->count; i++)
        state[i] = model->objects->items[i].initial;
}

static void join(const struct act *act, int object, enum stance stance)
{
    const struct model *model = act->model;
    const worker_set ahead = model->rules.fifo ? model_waiters(model, act->state, object) : 0;

    set_waiter(model, act->state, act->worker,
               (struct waiter){stance, __builtin_popcount(ahead), object});
    act->effect->completes = false;
    act->effect->remark = stance == STANCE_ASLEEP ? REMARK_SLEEPS : REMARK_QUEUES;
}

/* Take a worker out of its queue, and close the gap. */
static void dismiss(const struct act *act, int worker, enum stance next)
{
    const struct waiter gone = waiter_of(act->model, act->state, worker);

    set_waiter(act->model, act->state, worker, (struct waiter){.stance = next});
    for (int other = 0; other < act->model->workers; other++) {
        struct waiter waiter = waiter_of(act->model, act->state, other);

        if (waiter.object == gone.object && waiter.rank > gone.rank) {
            waiter.rank--;
            set_waiter(act->model, act->state, other, waiter);
        }
    }
}

static int oldest(const struct act *act, worker_set set)
{
    int found = __builtin_ctz(set);

    for (; set; set &= set - 1) {
        const int worker = __builtin_ctz(set);

        if (waiter_of(act->model, act->state, worker).rank <
            waiter_of(act->model, act->state, found).rank)
            found = worker;
    }
    return found;
}

/* The state after a blocking call that does not block. Returns the call's result. */
static int take(const struct act *act, int worker, enum lab_op kind, int object)
{
    int32_t *const cell = &act->state[object];

    if (kind == LAB_OP_SEM_WAIT)
        --*cell;
    else if (kind == LAB_OP_RWLOCK_READ)
        ++*cell;
    else if (kind == LAB_OP_RWLOCK_WRITE)
        *cell = -worker - 1;
    else if (*cell == 0)
        *cell = ONE_LEVEL + worker + 1;
    else if (act->model->objects->items[object].flavour == LAB_MUTEX_RECURSIVE)
        *cell += ONE_LEVEL;
    else
        return EDEADLK;
    return 0;
}

/* With FIFO queues, give an object that has come free to the oldest of those who queue for it. */
static bool hand_over(const struct act *act, int object, enum lab_op kind)
{
    const enum stance stance = kind == LAB_OP_RWLOCK_WRITE ? STANCE_QUEUED_TO_WRITE : STANCE_QUEUED;
    const worker_set queue =
        act->model->rules.fifo ? waiting(act->model, act->state, object, stance) : 0;

    if (!queue)
        return false;

    const int heir = oldest(act, queue);
    dismiss(act, heir, STANCE_GRANTED);
    (void)take(act, heir, kind, object);
    act->effect->handed |= WORKER_BIT(heir);
    return true;
}

static void acquire(const struct act *act, const struct op *op)
{
    const struct op call = model_acquisition(op);

    if (!would_return(act->model, act->state, act->worker, &call)) {
        act->effect->real.kind = LAB_OP_NONE;
        join(act, call.object,
             call.kind == LAB_OP_RWLOCK_WRITE ? STANCE_QUEUED_TO_WRITE : STANCE_QUEUED);
        return;
    }
    if (model_has_begun(act->model, act->state, act->worker))
        act->effect->remark = REMARK_RESUMES;
    set_waiter(act->model, act->state, act->worker, (struct waiter){.stance = STANCE_FRESH});
    act->effect->real = call;
    act->effect->result = take(act, act->worker, call.kind, call.object);
}

static int unlock_mutex(const struct act *act, int object)
{
    const int owner = model_owner(act->model, act->state, object);
    int32_t *const cell = &act->state[object];

    act->effect->foreign = owner != act->worker;
    act->effect->holder = owner;
    if (act->effect->foreign && act->model->objects->items[object].flavour != LAB_MUTEX_NORMAL)
        return EPERM;
    *cell = *cell >= 2 * ONE_LEVEL ? *cell - ONE_LEVEL : 0;
    if (*cell == 0)
        (void)hand_over(act, object, LAB_OP_MUTEX_LOCK);
    return 0;
}

static void unlock_rwlock(const struct act *act, int object)
{
    const bool writers_first = act->model->objects->items[object].flavour == LAB_PREFER_WRITERS;
    const int writer = model_owner(act->model, act->state, object);
    int32_t *const cell = &act->state[object];

    /* Readers go uncounted by name, so only these two kinds of stranger can be told. */
    act->effect->foreign = *cell == 0 || (writer != NOBODY && writer != act->worker);
    act->effect->holder = writer;
    if (act->effect->foreign) {
        act->effect->real.kind = LAB_OP_NONE; /* undefined, so do not try it */
        return;
    }
    *cell = *cell > 0 ? *cell - 1 : 0;
    if (*cell != 0 || (writers_first && hand_over(act, object, LAB_OP_RWLOCK_WRITE)))
        return;
    while (hand_over(act, object, LAB_OP_RWLOCK_READ))
        continue;
    if (*cell == 0)
        (void)hand_over(act, object, LAB_OP_RWLOCK_WRITE);
}

/* Wake those whom the move chose or, where it had no choice, the oldest. */
static void wake(const struct act *act, const struct move *move, const struct op *op, int count)
{
    worker_set sleepers = move->choice == CHOICE_WAKE
                              ? move->wakes
                              : waiting(act->model, act->state, op->object, STANCE_ASLEEP);

    for (; sleepers && count > 0; count--) {
        const int sleeper = oldest(act, sleepers);

        dismiss(act, sleeper, op->kind == LAB_OP_FUTEX_WAKE ? STANCE_GRANTED : STANCE_RELOCKING);
        sleepers &= ~WORKER_BIT(sleeper);
        act->effect->woken |= WORKER_BIT(sleeper);
    }
}

static void load(const struct act *act, int object)
{
    int stored, value;

    act->effect->result = act->state[object];
    for (int place = 0; model_buffered(act->model, act->state, act->worker, place, &stored, &value);
         place++) {
        if (stored == object) {
            act->effect->result = value;
            act->effect->remark = REMARK_FORWARDS;
            act->effect->real.kind = LAB_OP_NONE;
        }
    }
}

static void store(const struct act *act, const struct op *op)
{
    if (!act->model->rules.tso) {
        act->state[op->object] = op->a;
        return;
    }

    int32_t *const buffer = &act->state[buffer_start(act->model, act->worker)];
    buffer[1 + 2 * buffer[0]] = op->object;
    buffer[2 + 2 * buffer[0]++] = op->a;
    act->effect->remark = REMARK_BUFFERS;
    act->effect->real.kind = LAB_OP_NONE;
}

static void flush(const struct act *act)
{
    int32_t *const buffer = &act->state[buffer_start(act->model, act->worker)];
    const size_t kept = 2 * (size_t)--buffer[0];

    act->state[buffer[1]] = buffer[2];
    *act->effect = (struct effect){
        .remark = REMARK_FLUSHES,
        .real = {.kind = LAB_OP_STORE, .object = buffer[1], .mutex = NO_OBJECT, .a = buffer[2]}};
    memmove(&buffer[1], &buffer[3], kept * sizeof *buffer);
    buffer[1 + kept] = buffer[2 + kept] = 0;
}

static void apply_to_word(const struct act *act, const struct op *op)
{
    int32_t *const cell = &act->state[op->object];

    act->effect->result = *cell;
    if (op->kind == LAB_OP_EXCHANGE)
        *cell = op->a;
    else if (op->kind == LAB_OP_COMPARE_EXCHANGE && *cell == op->a)
        *cell = op->b;
    else if (op->kind == LAB_OP_FETCH_ADD)
        *cell = (int32_t)((uint32_t)*cell + (uint32_t)op->a); /* atomics wrap round */
    else if (op->kind == LAB_OP_TAKE_TICKET)
        *cell = (*cell + 1) % act->model->objects->items[op->object].flavour;
}

static void try_to_take(const struct act *act, enum lab_op kind, int object)
{
    const struct op call = {.kind = kind, .object = object};

    act->effect->result = would_return(act->model, act->state, act->worker, &call) &&
                          take(act, act->worker, kind, object) == 0;
}

/* A real process must not sleep in the kernel, or the kernel would choose whom to wake. So its
 * condition wait is the real unlock, a wait for its turn, and the real lock. */
static void fall_asleep(const struct act *act, const struct op *op)
{
    if (op->kind == LAB_OP_COND_WAIT) {
        (void)unlock_mutex(act, op->mutex);
        act->effect->real = model_acquisition(op);
        act->effect->real.kind = LAB_OP_MUTEX_UNLOCK;
    } else {
        act->effect->real.kind = LAB_OP_NONE;
        if (act->state[op->object] != op->a)
            return;
    }
    join(act, op->object, STANCE_ASLEEP);
}

static void begin(const struct act *act, const struct move *move, const struct op *op)
{
    switch (op->kind) {
    case LAB_OP_LOAD:
    case LAB_OP_SEM_GETVALUE:
        load(act, op->object);
        break;
    case LAB_OP_STORE:
        store(act, op);
        break;
    case LAB_OP_EXCHANGE:
    case LAB_OP_COMPARE_EXCHANGE:
    case LAB_OP_FETCH_ADD:
    case LAB_OP_TAKE_TICKET:
        apply_to_word(act, op);
        break;
    case LAB_OP_SEM_WAIT:
    case LAB_OP_MUTEX_LOCK:
    case LAB_OP_RWLOCK_READ:
    case LAB_OP_RWLOCK_WRITE:
        acquire(act, op);
        break;
    case LAB_OP_SEM_TRYWAIT:
        try_to_take(act, LAB_OP_SEM_WAIT, op->object);
        break;
    case LAB_OP_MUTEX_TRYLOCK:
        try_to_take(act, LAB_OP_MUTEX_LOCK, op->object);
        break;
    case LAB_OP_SEM_POST:
        act->state[op->object] += act->state[op->object] < INT32_MAX;
        (void)hand_over(act, op->object, LAB_OP_SEM_WAIT);
        break;
    case LAB_OP_MUTEX_UNLOCK:
        act->effect->result = unlock_mutex(act, op->object);
        break;
    case LAB_OP_RWLOCK_UNLOCK:
        unlock_rwlock(act, op->object);
        break;
    case LAB_OP_COND_WAIT:
    case LAB_OP_FUTEX_WAIT:
        fall_asleep(act, op);
        break;
    case LAB_OP_COND_SIGNAL:
        wake(act, move, op, 1);
        break;
    case LAB_OP_COND_BROADCAST:
        wake(act, move, op, LAB_EVERYONE);
        break;
    case LAB_OP_FUTEX_WAKE:
        wake(act, move, op, op->a);
        break;
    default:
        act->effect->result = move->choice == CHOICE_YES;
        if (op->kind != LAB_OP_FENCE)
            act->effect->real.kind = LAB_OP_NONE;
    }
}

void model_apply(const struct model *model, int32_t state[], const struct move *move,
                 const struct op *op, struct effect *effect)
{
    const struct act act = {model, state, move->worker, effect};
    const enum stance stance = waiter_of(model, state, move->worker).stance;

    if (move->kind == MOVE_FLUSH) {
        flush(&act);
    } else if (move->kind == MOVE_SPURIOUS) {
        *effect = (struct effect){.remark = REMARK_WAKES};
        dismiss(&act, move->worker,
                op->kind == LAB_OP_FUTEX_WAIT ? STANCE_GRANTED : STANCE_RELOCKING);
    } else if (stance == STANCE_GRANTED) {
        *effect = (struct effect){.completes = true, .remark = REMARK_RESUMES};
        set_waiter(model, state, move->worker, (struct waiter){.stance = STANCE_FRESH});
    } else {
        *effect = (struct effect){.completes = true, .real = *op};
        if (stance == STANCE_FRESH)
            begin(&act, move, op);
        else
            acquire(&act, op);
    }
}
