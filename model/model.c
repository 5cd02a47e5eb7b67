/* The half of the model that acts: what a move does. */
#include "model/model-state.h"

#include <string.h>

/* The state that one move is changing, and where its effect is reported. */
struct update {
    const struct model *model;
    int32_t *state;
    int worker;
    worker_set chosen; /* the waiters that the move picked; 0 if it had no choice */
    struct effect *effect;
};

void model_start(const struct model *model, int32_t state[])
{
    memset(state, 0, model_cells(model) * sizeof *state);
    for (size_t i = 0; i < model->objects->count; i++)
        state[i] = model->objects->items[i].initial;
}

static void enqueue(const struct update *update, int object, enum wait_state wait)
{
    const struct model *model = update->model;
    const worker_set ahead =
        model->rules.queues == QUEUES_FIFO ? model_waiters(model, update->state, object) : 0;

    set_waiter(model, update->state, update->worker,
               (struct waiter){wait, __builtin_popcount(ahead), object});
    update->effect->completes = false;
    update->effect->remark = wait == WAIT_ASLEEP ? REMARK_SLEEPS : REMARK_QUEUES;
}

/* Take a worker out of its queue, and close the gap. */
static void dequeue(const struct update *update, int worker, enum wait_state next)
{
    const struct waiter gone = waiter_of(update->model, update->state, worker);

    set_waiter(update->model, update->state, worker, (struct waiter){.wait = next});
    for (int other = 0; other < update->model->workers; other++) {
        struct waiter waiter = waiter_of(update->model, update->state, other);

        if (waiter.object == gone.object && waiter.rank > gone.rank) {
            waiter.rank--;
            set_waiter(update->model, update->state, other, waiter);
        }
    }
}

/* The waiter to serve next: one that the move chose or, where it had no choice, the oldest. */
static int next_waiter(const struct update *update, worker_set set)
{
    if (update->chosen)
        return __builtin_ctz(set & update->chosen);

    int found = __builtin_ctz(set);

    for (; set; set &= set - 1) {
        const int worker = __builtin_ctz(set);

        if (waiter_of(update->model, update->state, worker).rank <
            waiter_of(update->model, update->state, found).rank)
            found = worker;
    }
    return found;
}

static int32_t *read_locks(const struct update *update, int rwlock)
{
    const struct model *model = update->model;

    return &update->state[readers_start(model, model->objects->items[rwlock].rwlock_number)];
}

/* The state after a blocking call that does not block. Returns the call's result. */
static int take(const struct update *update, int worker, enum lab_op kind, int object)
{
    int32_t *const cell = &update->state[object];

    if (*cell < 0) /* its own write lock */
        return EDEADLK;
    if (kind == LAB_OP_SEM_WAIT) {
        --*cell;
    } else if (kind == LAB_OP_RWLOCK_READ) {
        ++*cell;
        read_locks(update, object)[worker]++;
    } else if (kind == LAB_OP_RWLOCK_WRITE) {
        *cell = -worker - 1;
    } else if (*cell == 0) {
        *cell = ONE_LEVEL + worker + 1;
    } else if (update->model->objects->items[object].flavour == LAB_MUTEX_RECURSIVE) {
        *cell += ONE_LEVEL;
    } else {
        return EDEADLK;
    }
    return 0;
}

/* Unless queues are weak, give an object that has come free to one of those who queue for it. */
static bool hand_over(const struct update *update, int object, enum lab_op kind)
{
    const enum wait_state wait = kind == LAB_OP_RWLOCK_WRITE ? WAIT_QUEUED_TO_WRITE : WAIT_QUEUED;
    const worker_set queue = waiters_in(update->model, update->state, object, wait);

    if (!queue || update->model->rules.queues == QUEUES_WEAK)
        return false;

    const int receiver = next_waiter(update, queue);
    dequeue(update, receiver, WAIT_GRANTED);
    (void)take(update, receiver, kind, object);
    update->effect->handed |= WORKER_BIT(receiver);
    return true;
}

static void acquire(const struct update *update, const struct op *op)
{
    const struct op call = model_acquisition(op);

    if (!would_return(update->model, update->state, update->worker, &call)) {
        update->effect->real.kind = LAB_OP_NONE;
        enqueue(update, call.object,
                call.kind == LAB_OP_RWLOCK_WRITE ? WAIT_QUEUED_TO_WRITE : WAIT_QUEUED);
        return;
    }
    if (model_has_begun(update->model, update->state, update->worker))
        update->effect->remark = REMARK_RESUMES;
    set_waiter(update->model, update->state, update->worker, (struct waiter){.wait = WAIT_NONE});
    update->effect->real = call;
    update->effect->result = take(update, update->worker, call.kind, call.object);
}

static int post(const struct update *update, int object)
{
    if (update->state[object] == SEM_VALUE_MAX)
        return EOVERFLOW;
    update->state[object]++;
    (void)hand_over(update, object, LAB_OP_SEM_WAIT);
    return 0;
}

static int unlock_mutex(const struct update *update, int object)
{
    int32_t *const cell = &update->state[object];

    update->effect->holder = model_owner(update->model, update->state, object);
    if (refuses_unlock(update->model, update->state, update->worker, object))
        return EPERM;
    update->effect->foreign = update->effect->holder != update->worker;
    *cell = *cell >= 2 * ONE_LEVEL ? *cell - ONE_LEVEL : 0;
    if (*cell == 0)
        (void)hand_over(update, object, LAB_OP_MUTEX_LOCK);
    return 0;
}

/* Whose hold an unlock ends: the worker's own, or else the first that there is. */
static int rwlock_holder(const struct update *update, int object)
{
    const int32_t *const counts = read_locks(update, object);

    if (counts[update->worker] > 0)
        return update->worker;
    for (int worker = 0; worker < update->model->workers; worker++)
        if (counts[worker] > 0)
            return worker;
    return model_owner(update->model, update->state, object);
}

/* glibc only counts readers, so a stranger can release a read lock. Any other foreign unlock would
 * corrupt the real lock, so it is not made. */
static void unlock_rwlock(const struct update *update, int object)
{
    const bool writers_first = prefers_writers(update->model, object);
    const int holder = rwlock_holder(update, object);
    int32_t *const cell = &update->state[object];

    update->effect->foreign = holder != update->worker;
    update->effect->holder = holder;
    if (*cell > 0) {
        --*cell;
        read_locks(update, object)[holder]--;
    } else if (holder == update->worker) {
        *cell = 0;
    } else {
        update->effect->real.kind = LAB_OP_NONE;
        return;
    }
    if (*cell != 0 || (writers_first && hand_over(update, object, LAB_OP_RWLOCK_WRITE)))
        return;
    while (hand_over(update, object, LAB_OP_RWLOCK_READ))
        continue;
    if (*cell == 0)
        (void)hand_over(update, object, LAB_OP_RWLOCK_WRITE);
}

static void wake(const struct update *update, const struct op *op, int count)
{
    worker_set sleepers = waiters_in(update->model, update->state, op->object, WAIT_ASLEEP);

    for (; sleepers && count > 0; count--) {
        const int sleeper = next_waiter(update, sleepers);

        dequeue(update, sleeper, op->kind == LAB_OP_FUTEX_WAKE ? WAIT_GRANTED : WAIT_RELOCKING);
        sleepers &= ~WORKER_BIT(sleeper);
        update->effect->woken |= WORKER_BIT(sleeper);
    }
}

static void load(const struct update *update, int object)
{
    int stored, value;

    update->effect->result = update->state[object];
    for (int place = 0;
         model_buffered(update->model, update->state, update->worker, place, &stored, &value);
         place++) {
        if (stored == object) {
            update->effect->result = value;
            update->effect->remark = REMARK_FORWARDS;
            update->effect->real.kind = LAB_OP_NONE;
        }
    }
}

static void store(const struct update *update, const struct op *op)
{
    if (!update->model->rules.tso) {
        update->state[op->object] = op->a;
        return;
    }

    int32_t *const buffer = &update->state[buffer_start(update->model, update->worker)];
    buffer[1 + 2 * buffer[0]] = op->object;
    buffer[2 + 2 * buffer[0]++] = op->a;
    update->effect->remark = REMARK_BUFFERS;
    update->effect->real.kind = LAB_OP_NONE;
}

static void flush(const struct update *update)
{
    int32_t *const buffer = &update->state[buffer_start(update->model, update->worker)];
    const size_t kept = 2 * (size_t)--buffer[0];

    update->state[buffer[1]] = buffer[2];
    *update->effect = (struct effect){
        .remark = REMARK_FLUSHES,
        .real = {.kind = LAB_OP_STORE, .object = buffer[1], .mutex = NO_OBJECT, .a = buffer[2]}};
    memmove(&buffer[1], &buffer[3], kept * sizeof *buffer);
    buffer[1 + kept] = buffer[2 + kept] = 0;
}

static void apply_to_word(const struct update *update, const struct op *op)
{
    int32_t *const cell = &update->state[op->object];

    update->effect->result = *cell;
    if (op->kind == LAB_OP_EXCHANGE)
        *cell = op->a;
    else if (op->kind == LAB_OP_COMPARE_EXCHANGE && *cell == op->a)
        *cell = op->b;
    else if (op->kind == LAB_OP_FETCH_ADD)
        *cell = (int32_t)((uint32_t)*cell + (uint32_t)op->a); /* atomics wrap round */
    else if (op->kind == LAB_OP_FETCH_OR)
        *cell |= op->a;
    else if (op->kind == LAB_OP_FETCH_AND)
        *cell &= op->a;
    else if (op->kind == LAB_OP_TAKE_TICKET)
        *cell = (*cell + 1) % update->model->objects->items[op->object].flavour;
}

static void try_to_take(const struct update *update, enum lab_op kind, int object)
{
    const struct op call = {.kind = kind, .object = object};

    update->effect->result = would_return(update->model, update->state, update->worker, &call) &&
                             take(update, update->worker, kind, object) == 0;
    /* A writer who waits can hold a reader back, but the real lock does not know of him. */
    if (!update->effect->result && kind == LAB_OP_RWLOCK_READ && update->state[object] >= 0)
        update->effect->real.kind = LAB_OP_NONE;
}

/* A real process must not sleep in the kernel, or the kernel would choose whom to wake. So its
 * condition wait is the real unlock, a wait for its turn, and the real lock. */
static void wait_on_condition(const struct update *update, const struct op *op)
{
    struct effect *const effect = update->effect;

    effect->real = model_acquisition(op);
    effect->real.kind = LAB_OP_MUTEX_UNLOCK;
    effect->result = unlock_mutex(update, op->mutex);
    if (effect->result == 0)
        enqueue(update, op->object, WAIT_ASLEEP);
    else
        effect->foreign = true; /* unlike a refused unlock, it goes on as if it held the mutex */
}

static void wait_on_futex(const struct update *update, const struct op *op)
{
    update->effect->real.kind = LAB_OP_NONE;
    if (update->state[op->object] == op->a)
        enqueue(update, op->object, WAIT_ASLEEP);
}

static void begin(const struct update *update, const struct move *move, const struct op *op)
{
    switch (op->kind) {
    case LAB_OP_LOAD:
    case LAB_OP_SEM_GETVALUE:
        load(update, op->object);
        break;
    case LAB_OP_STORE:
        store(update, op);
        break;
    case LAB_OP_EXCHANGE:
    case LAB_OP_COMPARE_EXCHANGE:
    case LAB_OP_FETCH_ADD:
    case LAB_OP_FETCH_OR:
    case LAB_OP_FETCH_AND:
    case LAB_OP_TAKE_TICKET:
        apply_to_word(update, op);
        break;
    case LAB_OP_SEM_WAIT:
    case LAB_OP_MUTEX_LOCK:
    case LAB_OP_RWLOCK_READ:
    case LAB_OP_RWLOCK_WRITE:
        acquire(update, op);
        break;
    case LAB_OP_SEM_TRYWAIT:
    case LAB_OP_MUTEX_TRYLOCK:
    case LAB_OP_RWLOCK_TRYREAD:
    case LAB_OP_RWLOCK_TRYWRITE:
        try_to_take(update, op_info(op->kind)->tries, op->object);
        break;
    case LAB_OP_SEM_POST:
        update->effect->result = post(update, op->object);
        break;
    case LAB_OP_MUTEX_UNLOCK:
        update->effect->result = unlock_mutex(update, op->object);
        break;
    case LAB_OP_RWLOCK_UNLOCK:
        unlock_rwlock(update, op->object);
        break;
    case LAB_OP_COND_WAIT:
        wait_on_condition(update, op);
        break;
    case LAB_OP_FUTEX_WAIT:
        wait_on_futex(update, op);
        break;
    case LAB_OP_COND_SIGNAL:
        wake(update, op, 1);
        break;
    case LAB_OP_COND_BROADCAST:
        wake(update, op, LAB_EVERYONE);
        break;
    case LAB_OP_FUTEX_WAKE:
        wake(update, op, op->a);
        update->effect->result = __builtin_popcount(update->effect->woken);
        update->effect->real.kind = LAB_OP_NONE; /* nobody sleeps in the kernel */
        break;
    default:
        update->effect->result = move->choice == CHOICE_YES;
        if (op->kind != LAB_OP_FENCE)
            update->effect->real.kind = LAB_OP_NONE;
    }
}

void model_apply(const struct model *model, int32_t state[], const struct move *move,
                 const struct op *op, struct effect *effect)
{
    const struct update update = {model, state, move->worker, move->wakes, effect};
    const enum wait_state wait = waiter_of(model, state, move->worker).wait;

    if (move->kind == MOVE_FLUSH) {
        flush(&update);
    } else if (move->kind == MOVE_SPURIOUS) {
        *effect = (struct effect){.remark = REMARK_WAKES};
        dequeue(&update, move->worker,
                op->kind == LAB_OP_FUTEX_WAIT ? WAIT_GRANTED : WAIT_RELOCKING);
    } else if (wait == WAIT_GRANTED) {
        *effect = (struct effect){.completes = true, .remark = REMARK_RESUMES};
        set_waiter(model, state, move->worker, (struct waiter){.wait = WAIT_NONE});
    } else {
        *effect = (struct effect){.completes = true, .real = *op};
        if (wait == WAIT_NONE)
            begin(&update, move, op);
        else
            acquire(&update, op);
    }
}
