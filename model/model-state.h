/* The layout of a model's state, for model-moves.c and model.c alone.
 *
 * An object's cell holds: a word's value; a dispenser's next ticket; a semaphore's count; for a
 * mutex, 1 + its owner and, above that, its depth; for an rwlock, the number of read locks, or
 * minus (1 + its writer). */
#ifndef MODEL_MODEL_STATE_H
#define MODEL_MODEL_STATE_H

#include "model/model.h"

enum {
    ONE_LEVEL = 1 << 8 /* of a mutex's depth */
};

enum wait_state {
    WAIT_NONE, /* it has not begun its operation */
    WAIT_QUEUED,
    WAIT_QUEUED_TO_WRITE,
    WAIT_ASLEEP,
    WAIT_RELOCKING, /* woken from a condition */
    WAIT_GRANTED,   /* it has only to return */
};

/* `rank` is its place among those who wait on the object. Only FIFO queues have ranks. */
struct waiter {
    enum wait_state wait;
    int rank;
    int object;
};

static inline struct waiter waiter_of(const struct model *model, const int32_t state[], int worker)
{
    const int32_t cell = state[model->objects->count + (size_t)worker];

    return (struct waiter){(enum wait_state)(cell & 7), cell >> 3 & 31, cell >> 8};
}

static inline void set_waiter(const struct model *model, int32_t state[], int worker,
                              struct waiter waiter)
{
    state[model->objects->count + (size_t)worker] =
        (int32_t)waiter.wait | waiter.rank << 3 | waiter.object << 8;
}

/* Where an rwlock's row begins: for each worker, how many read locks it holds. */
static inline size_t readers_start(const struct model *model, size_t rwlock_number)
{
    return model->objects->count + (size_t)model->workers * (1 + rwlock_number);
}

/* A buffer is its length, and then pairs of an object and a value. */
static inline size_t buffer_start(const struct model *model, int worker)
{
    return readers_start(model, model->objects->rwlock_count) +
           (size_t)worker * (1 + 2 * (size_t)model->rules.buffer);
}

static inline int buffer_length(const struct model *model, const int32_t state[], int worker)
{
    return model->rules.tso ? state[buffer_start(model, worker)] : 0;
}

/* Those who wait on an object in this way. */
worker_set waiters_in(const struct model *model, const int32_t state[], int object,
                      enum wait_state wait);

bool prefers_writers(const struct model *model, int object);

/* Whether a mutex would answer this worker's unlock with EPERM. Only a normal one never does. */
bool refuses_unlock(const struct model *model, const int32_t state[], int worker, int mutex);

/* Whether a blocking call, as model_acquisition gives it, would return at once. */
bool would_return(const struct model *model, const int32_t state[], int worker,
                  const struct op *call);

#endif
