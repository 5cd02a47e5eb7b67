/* The one model of the primitives: which moves a pending operation allows, and what each does.
 * Stepping real processes and exploring both use it, so they cannot disagree.
 *
 * A state is an array of cells: each object's value, then where each worker waits, then how often
 * each worker holds each rwlock for reading, then, under tso, each worker's store buffer. Equal
 * states have equal bytes. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "model/schedule.h"
#include "shm/holders.h"

enum {
    MAX_MOVES = 256, /* of one worker in one state */
    MAX_BUFFERED = 32,
};

/* Who gets a semaphore or a lock that comes free, and whom a signal wakes. */
enum queues {
    QUEUES_WEAK,       /* any waiter, or a newcomer */
    QUEUES_FIFO,       /* the oldest waiter */
    QUEUES_ANY_WAITER, /* any waiter, but never a newcomer */
};

/* As --queues spells them, and then NULL. */
extern const char *const queues_names[];

struct rules {
    enum queues queues;
    bool spurious;
    bool tso;
    int buffer; /* how many stores a worker can hold back */
};

struct model {
    const struct objects *objects;
    int workers;
    struct rules rules;
};

enum remark {
    REMARK_NONE,
    REMARK_QUEUES,   /* joins a queue */
    REMARK_SLEEPS,   /* on a condition or a futex */
    REMARK_RESUMES,  /* returns from a wait in which it had queued or slept */
    REMARK_WAKES,    /* spuriously */
    REMARK_BUFFERS,  /* the store is held back */
    REMARK_FORWARDS, /* the load is answered from the worker's own buffer */
    REMARK_FLUSHES,
};

struct effect {
    bool completes; /* the operation returns, with `result` */
    int result;
    enum remark remark;
    struct op real;    /* the call that a real process makes in this step, if any; it won't block */
    worker_set woken;  /* from a condition or a futex */
    worker_set handed; /* these now have what they queued for, so must make model_acquisition */
    bool foreign;      /* it broke unlock-by-owner, on a lock that `holder` held */
    int holder;        /* or NOBODY; of several readers, the first */
};

size_t model_cells(const struct model *model);
void model_start(const struct model *model, int32_t state[]);

/* The moves of a worker whose pending operation is `op`. Sets *bounded, and otherwise leaves it
 * alone, if a limit of the model took a move away. */
size_t model_moves(const struct model *model, const int32_t state[], int worker,
                   const struct op *op, struct move moves[MAX_MOVES], bool *bounded);

/* `move` must be one of those. */
void model_apply(const struct model *model, int32_t state[], const struct move *move,
                 const struct op *op, struct effect *effect);

/* Every result that model_apply can give an operation, unless that returns its object's value.
 * Points *results at them, and returns how many there are. */
size_t model_results(const struct objects *objects, int workers, const struct op *op,
                     const int **results);

/* The call that takes what `op` is waiting for: itself or, for a condition wait, the lock. */
struct op model_acquisition(const struct op *op);

/* Whether a worker has begun its pending operation, by queueing or falling asleep. */
bool model_has_begun(const struct model *model, const int32_t state[], int worker);

/* Whether it has been woken from a condition, and now wants the mutex. */
bool model_is_relocking(const struct model *model, const int32_t state[], int worker);

/* A worker's delayed store at some place in its buffer, oldest first. False past the last. */
bool model_buffered(const struct model *model, const int32_t state[], int worker, int place,
                    int *object, int *value);

/* The worker that holds a mutex, or an rwlock for writing; or NOBODY. */
int model_owner(const struct model *model, const int32_t state[], int object);

/* The workers that queue for an object or sleep on it. */
worker_set model_waiters(const struct model *model, const int32_t state[], int object);

/* Rank the workers by what a state holds of each: locks, places in queues and delayed stores. Two
 * have the same rank only if they could change places, and leave the state as it is. */
void model_rank_workers(const struct model *model, const int32_t state[], uint8_t ranks[]);

/* The same state, but with each worker's number changed to to[worker]. */
void model_rename(const struct model *model, const int32_t state[], const uint8_t to[],
                  int32_t renamed[]);

/* Who is moving, for fairness: a worker, or its store buffer. */
typedef uint64_t actor_set;
static inline int move_actor(const struct move *move)
{
    return move->worker + (move->kind == MOVE_FLUSH ? MAX_SCHEDULED_WORKERS : 0);
}

/* Fairness never forces a spurious wake-up, or an idle worker to come back. */
static inline bool move_is_optional(const struct move *move, const struct op *op)
{
    return move->kind == MOVE_SPURIOUS || (move->kind == MOVE_STEP && op->kind == LAB_OP_IDLE);
}

#endif
