/* Three kinds of operation are eager: a post to a semaphore that is only ever waited for, the
 * unlock of a mutex that is never tried, and an access to a word that a lock guards.
 *
 * A lock is found from the tables. It is a mutex, a semaphore or a pair of semaphores, with one
 * token in all, that no worker gives back without having taken it. */
#include "problems/system/movers.h"

#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LOCKS = 64,
    UNREACHED = -1,
};

typedef uint64_t lock_set;

struct usage {
    bool tested;          /* some operation can tell whether it is free, without waiting */
    bool is_lock;         /* by itself */
    lock_set at_writes;   /* held at every write of it */
    lock_set at_accesses; /* held at every operation on it */
};

struct finder {
    const struct locals *locals;
    struct rules rules;
    struct usage *usages; /* by object */
    lock_set *held;       /* by local state */
    int *tokens;          /* by local state: scratch */
    unsigned lock_count;
};

/* The tokens that a worker has after an operation on the lock. Only 0 and 1 are lawful. */
static int tokens_after(enum lab_op kind, int result, int tokens)
{
    switch (kind) {
    case LAB_OP_SEM_WAIT:
    case LAB_OP_MUTEX_LOCK:
        return tokens + 1;
    case LAB_OP_SEM_TRYWAIT:
    case LAB_OP_MUTEX_TRYLOCK:
        return tokens + result;
    case LAB_OP_SEM_POST:
    case LAB_OP_MUTEX_UNLOCK:
        return tokens - 1;
    case LAB_OP_COND_WAIT:
        return tokens == 1 ? 1 : -1;
    default:
        return tokens;
    }
}

/* Whether two objects, or one given twice, make a lock. If so, it is added. */
static bool try_lock(struct finder *finder, int first, int second)
{
    const struct locals *locals = finder->locals;
    int *const tokens = finder->tokens;

    if (finder->lock_count == MOST_LOCKS)
        return false;
    memset(tokens, UNREACHED, locals->keys.count * sizeof *tokens);
    for (int worker = 0; worker < workload_workers(locals->workload); worker++)
        tokens[locals->items[locals->starts[worker].next].representative] = 0;

    /* Every other local state was first reached from one with a lower number. The search knows only
     * representatives, so all that one stands for must hold the same. */
    for (uint32_t id = 0; id < locals->keys.count; id++) {
        const struct local *local = &locals->items[id];
        const int object = local->op.kind == LAB_OP_COND_WAIT ? local->op.mutex : local->op.object;

        for (size_t i = 0; local->representative == id && i < local_slot_count(local); i++) {
            const struct transition *transition = &local->transitions[i];
            const int after = object == first || object == second
                                  ? tokens_after(local->op.kind, transition->result, tokens[id])
                                  : tokens[id];

            if (!transition->known)
                continue;
            if (after != 0 && after != 1)
                return false;
            if (transition->next == NO_ID)
                continue;

            int *const next = &tokens[locals->items[transition->next].representative];
            if (*next == !after)
                return false;
            *next = after;
        }
    }
    for (uint32_t id = 0; id < locals->keys.count; id++)
        finder->held[id] |= (lock_set)(tokens[locals->items[id].representative] == 1)
                            << finder->lock_count;
    finder->lock_count++;
    return true;
}

static bool is_semaphore_at(const struct object *object, int value)
{
    return object->kind == OBJECT_SEM && object->initial == value;
}

static void find_locks(struct finder *finder)
{
    const struct objects *objects = &finder->locals->instance.objects;

    for (int i = 0; (size_t)i < objects->count; i++) {
        const struct object *object = &objects->items[i];

        if (is_semaphore_at(object, 1) ||
            (object->kind == OBJECT_MUTEX && object->flavour == LAB_MUTEX_NORMAL))
            finder->usages[i].is_lock = try_lock(finder, i, i);
        if (finder->usages[i].is_lock || !is_semaphore_at(object, 1))
            continue;
        for (int other = 0; (size_t)other < objects->count; other++)
            if (is_semaphore_at(&objects->items[other], 0) && try_lock(finder, i, other))
                break;
    }
}

static void find_usages(struct finder *finder)
{
    const struct locals *locals = finder->locals;

    for (size_t i = 0; i < locals->instance.objects.count; i++)
        finder->usages[i].at_writes = finder->usages[i].at_accesses = ~(lock_set)0;
    for (uint32_t id = 0; id < locals->keys.count; id++) {
        const struct op *op = &locals->items[id].op;

        if (op->object == NO_OBJECT)
            continue;

        struct usage *usage = &finder->usages[op->object];
        usage->tested |= op_info(op->kind)->tries || op->kind == LAB_OP_SEM_GETVALUE;
        usage->at_accesses &= finder->held[id];
        if (op->kind != LAB_OP_LOAD)
            usage->at_writes &= finder->held[id];
    }
}

static bool commutes(const struct finder *finder, uint32_t id)
{
    const struct op *op = &finder->locals->items[id].op;

    if (op->object == NO_OBJECT)
        return false;

    /* In a queue that hands over, it matters whether a waiter came before the post or after it. */
    const struct usage *usage = &finder->usages[op->object];
    const bool only_frees = finder->rules.queues == QUEUES_WEAK && !usage->tested;
    switch (op->kind) {
    case LAB_OP_SEM_POST: /* near the top, the order decides which post overflows */
        return only_frees &&
               finder->locals->instance.objects.items[op->object].initial <= SEM_VALUE_MAX / 2;
    case LAB_OP_MUTEX_UNLOCK:
        return only_frees && usage->is_lock;
    case LAB_OP_LOAD:
        return finder->held[id] & usage->at_writes;
    case LAB_OP_STORE:
        return finder->held[id] & usage->at_accesses;
    default:
        return false;
    }
}

/* Whether every event that can follow a local state's step may be moved in this way. */
static bool events_may_come(const struct locals *locals, const struct local *local, unsigned when)
{
    for (size_t i = 0; i < local_slot_count(local); i++) {
        if (!local->transitions[i].known || local->transitions[i].next == NO_ID)
            continue;

        size_t count;
        const struct event *events = locals_events(locals, local->transitions[i].events, &count);
        for (size_t e = 0; e < count; e++)
            if (!(workload_event(locals->workload, events[e].type)->may_come & when))
                return false;
    }
    return true;
}

static bool is_eager(const struct finder *finder, uint32_t id)
{
    return commutes(finder, id) &&
           events_may_come(finder->locals, &finder->locals->items[id], MAY_COME_EARLY);
}

/* Whether a worker that has just come to an operation has exactly one move, in every state. */
static bool has_one_move(const struct op *op, struct rules rules)
{
    switch (op->kind) {
    case LAB_OP_NONE:
    case LAB_OP_IDLE:
    case LAB_OP_WORK:
    case LAB_OP_KEEP_SPINNING:
    case LAB_OP_COND_WAIT:
    case LAB_OP_COND_SIGNAL:
    case LAB_OP_FUTEX_WAKE:
        return false;
    case LAB_OP_SEM_POST:
    case LAB_OP_MUTEX_UNLOCK:
    case LAB_OP_RWLOCK_UNLOCK:
        return rules.queues != QUEUES_ANY_WAITER;
    default: /* where there is a queue, one that cannot go on joins it */
        return !op_info(op->kind)->may_block || rules.queues != QUEUES_WEAK;
    }
}

static bool is_deferred(const struct finder *finder, uint32_t id)
{
    const struct locals *locals = finder->locals;
    const struct local *local = &locals->items[id];

    if ((local->op.kind != LAB_OP_IDLE && local->op.kind != LAB_OP_WORK) ||
        op_is_choice(&local->op))
        return false;

    const uint32_t next = locals_known(locals, id, 0)->next;
    return next != NO_ID && has_one_move(&locals->items[next].op, finder->rules) &&
           events_may_come(locals, local, MAY_COME_LATE);
}

static bool counts_askers(const struct event_type *type, const struct event *event)
{
    (void)event;
    return type->counts_askers;
}

/* An array that says which local states pass a test; or NULL if none does, or memory ran out. */
static bool *select_locals(const struct finder *finder,
                           bool (*passes)(const struct finder *, uint32_t), struct error *error)
{
    bool *const selected = allocate(finder->locals->keys.count, sizeof *selected, error);
    bool any = false;

    for (uint32_t id = 0; selected && id < finder->locals->keys.count; id++) {
        selected[id] = passes(finder, id);
        any |= selected[id];
    }
    if (any)
        return selected;
    free(selected);
    return NULL;
}

bool movers_find(struct movers *movers, const struct locals *locals, struct rules rules,
                 struct error *error)
{
    const uint32_t count = locals->keys.count;
    struct finder finder = {
        .locals = locals,
        .rules = rules,
        .usages = allocate(locals->instance.objects.count, sizeof *finder.usages, error),
        .held = allocate(count, sizeof *finder.held, error),
        .tokens = allocate(count, sizeof *finder.tokens, error)};

    *movers = (struct movers){0};

    /* Under tso a step may have to wait for the worker's stores, and those land later. */
    if (finder.usages && finder.held && finder.tokens && !rules.tso) {
        find_locks(&finder);
        find_usages(&finder);
        movers->eager = select_locals(&finder, is_eager, error);
        if (!locals_have_event(locals, counts_askers))
            movers->deferred = select_locals(&finder, is_deferred, error);
    }
    free(finder.usages);
    free(finder.held);
    free(finder.tokens);
    return error->kind == ERROR_NONE;
}

void movers_free(struct movers *movers)
{
    free(movers->eager);
    free(movers->deferred);
    *movers = (struct movers){0};
}
