/* A system is what the search explores: a first state, and the moves that lead on from each state.
 * The search knows nothing else of it. States are strings of bytes, and equal states must have
 * equal bytes. Whoever moves is a task, and tasks are numbered from 0. */
#ifndef EXPLORE_SYSTEM_H
#define EXPLORE_SYSTEM_H

#include "base/error.h"

#include <stdint.h>

/* A move's label holds its task, and these bits. */
enum {
    EDGE_IDLE = 1 << 0,     /* an idle task comes back, which it never has to */
    EDGE_SPURIOUS = 1 << 1, /* it may happen, but nothing may depend on it */
    EDGE_WORK = 1 << 2,     /* it takes time: until it ends, the system may be at rest */
    EDGE_ENTERS = 1 << 3,   /* the task gets what it was trying for */
    EDGE_FINISHES = 1 << 4, /* the task finishes what it had begun */
    EDGE_JOINED = 1 << 6,   /* it is several steps, and IDLE or WORK speaks only of the first */
    EDGE_TASK_SHIFT = 8,
};

static inline uint32_t edge_label(int task, unsigned bits)
{
    return (uint32_t)task << EDGE_TASK_SHIFT | bits;
}

static inline int edge_task(uint32_t label)
{
    return (int)(label >> EDGE_TASK_SHIFT);
}

/* Fairness never forces a spurious move, or an idle task to come back. */
static inline bool edge_is_forced(uint32_t label)
{
    return !(label & (EDGE_IDLE | EDGE_SPURIOUS));
}

/* A task's status in a state. It is 0 for one that is idle or done, or that only serves others. */
enum {
    TASK_TRYING = 1 << 0,    /* it has begun something, and its EDGE_ENTERS is still to come */
    TASK_FINISHING = 1 << 1, /* it has begun something, and only its EDGE_FINISHES is to come */
    TASK_KNOWN = 1 << 2,     /* it is trying, and the others can tell */
    TASK_BUSY = TASK_TRYING | TASK_FINISHING,

    /* Only with `renaming`, and for any task: if it changed places with the task before it, the
     * state would be the same. It has no moves of its own, since that task's stand for them. */
    TASK_TWIN = 1 << 3,
};

enum {
    MAX_SAFETY_PROPERTIES = 32,
    MAX_RENAMED_TASKS = 64,
};

struct move_result {
    uint32_t label;
    uint32_t broken;   /* a bit for each safety property that the move breaks */
    uint32_t renaming; /* for the system's `renaming`, if it has that */
};

struct system {
    void *context;
    size_t state_size;
    int tasks; /* the system may raise this while it is searched */

    /* These two return false to abandon the search, as a rule with an error. */
    bool (*start)(void *context, void *state, uint32_t *broken, struct error *error);

    /* Change `state`, a copy of the latest one given to `moves`, by its `nth` move. */
    bool (*apply)(void *context, void *state, size_t nth, struct move_result *result,
                  struct error *error);

    /* How many moves a state has. They must come in the same order every time, and those of one
     * task together. */
    size_t (*moves)(void *context, const void *state);

    /* Fill in the status of each task. The array starts as zeros. */
    void (*status)(void *context, const void *state, uint8_t tasks[]);

    /* Optional: the bytes in the system's own tables, which count against the memory limit. */
    size_t (*memory)(void *context);

    /* Optional: asked now and then. It returns false to end the search with LIMIT_SYSTEM. */
    bool (*may_go_on)(void *context, uint32_t states, uint32_t broken);

    /* Optional, for symmetry: `apply` may renumber tasks that are alike, so that states which
     * differ only in that become equal. This gives, for each task before the move, its number after
     * it. See explore/symmetry.h. */
    const uint8_t *(*renaming)(void *context, uint32_t renaming);
};

#endif
