/* Local states: each place where a worker can stand, and where each result takes it from there.
 *
 * The solution's code runs once for each such transition. After that the search walks these tables,
 * and a spin loop is just a transition that leads back to where it began. */
#ifndef PROBLEMS_SYSTEM_LOCALS_H
#define PROBLEMS_SYSTEM_LOCALS_H

#include "base/context.h"
#include "base/intern.h"
#include "explore/system.h"
#include "model/instance.h"
#include "model/walk.h"

#define NO_EVENTS UINT32_C(0)

struct transition {
    bool known; /* false in an empty slot */
    int result;
    uint32_t next;   /* a local state, or NO_ID if the solution went wrong on the way */
    uint32_t events; /* a list in `event_lists`; after a fault, an index into `faults` */
};

/* How a worker's stack has grown since the start of its round. */
struct descent {
    uint32_t largest; /* size, at an operation */
    uint32_t records; /* how often it has been larger than ever before */
};

struct local {
    struct op op; /* pending */
    enum phase phase;
    bool announced;          /* it is trying, and has made a shared write since it began to */
    bool queued;             /* it is trying, and is through its doorway */
    uint8_t status;          /* as explore/system.h has it, but never TASK_KNOWN */
    bool merged;             /* it has equivalents, as far as the values seen so far can tell */
    uint32_t representative; /* of those equivalents; itself if there are none */

    /* A hash table of 2^bits slots, by result, and at most half full. Most local states have two or
     * three transitions, but one that reads a runaway counter has many thousands. */
    struct transition *transitions;
    uint32_t transition_count, bits;

    int worker, round;
    uint32_t depth; /* operations since the start of the round, on the way that first led here */
    struct descent descent;
    struct context context;
};

struct locals {
    const struct workload *workload;
    struct instance instance;
    bool frozen;
    bool closed; /* at the latest merge, each local state had a transition for every known value */
    struct intern keys; /* a local state's number is that of its bytes */
    struct local *items;
    size_t capacity;
    struct intern event_lists;
    struct error *faults;
    size_t fault_count, fault_capacity;
    struct transition starts[MAX_SCHEDULED_WORKERS];
    uint32_t deepest; /* the local state with the greatest depth */

    struct intern values;   /* the (object, value) pairs that operations are known to return */
    uint32_t *value_counts; /* by object */
    unsigned char *scratch;
    size_t scratch_capacity;
};

/* Whatever it returns, end with locals_close. Only one can be open at a time, until it is frozen.
 */
bool locals_open(struct locals *locals, const struct workload *workload, struct error *error);

/* Put the coroutine away. The transitions that are known can still be followed. */
void locals_freeze(struct locals *locals);
void locals_close(struct locals *locals);

static inline size_t local_slot_count(const struct local *local)
{
    return local->transitions ? (size_t)1 << local->bits : 0;
}

/* The slot that holds the transition for a result, or the empty one where it belongs. The factor
 * is 2^32 over the golden ratio, which spreads out results that come at even steps. */
static inline struct transition *local_slot(const struct local *local, int result)
{
    uint32_t at = (uint32_t)result * UINT32_C(0x9E3779B9) >> (32 - local->bits);

    while (local->transitions[at].known && local->transitions[at].result != result)
        at = (at + 1) & ((UINT32_C(1) << local->bits) - 1);
    return &local->transitions[at];
}

static inline const struct transition *locals_known(const struct locals *locals, uint32_t from,
                                                    int result)
{
    const struct local *local = &locals->items[from];
    const struct transition *slot = local->transitions ? local_slot(local, result) : NULL;

    return slot && slot->known ? slot : NULL;
}

/* The transition, which is found by running the code if it is new. It lasts until the next call.
 * NULL means that memory ran out, or that the coroutine is put away; a fault of the solution's is a
 * transition like any other. */
const struct transition *locals_follow(struct locals *locals, uint32_t from, int result,
                                       struct error *error);

/* Report the fault that a transition ends in, and return false. */
bool locals_report_fault(const struct locals *locals, const struct transition *transition,
                         struct error *error);

const struct event *locals_events(const struct locals *locals, uint32_t list, size_t *count);

/* Whether any transition has an event that passes a test. */
bool locals_have_event(const struct locals *locals,
                       bool (*passes)(const struct event_type *type, const struct event *event));

struct known_value {
    int object, value;
};

/* Add to `values`. Sets *novel, and otherwise leaves it alone, if the pair was not there. */
bool locals_learn(struct locals *locals, int object, int value, bool *novel, struct error *error);

size_t locals_memory(const struct locals *locals);

#endif
