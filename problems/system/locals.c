#include "problems/system/locals.h"

#include "base/heap.h"
#include "problems/system/coroutine.h"

#include <stdlib.h>
#include <string.h>

/* No protocol nests its calls so deep, and each level makes every further state larger. */
enum {
    MOST_RECORDS = 100
};

/* What a key has before the coroutine's bytes. */
struct heading {
    struct op op;
    int worker, round, phase;
    uint16_t announced, queued;
};

static uint8_t status_of(const struct workload *workload, const struct heading *heading)
{
    if (!worker_is_busy(workload, heading->worker, &heading->op))
        return 0;
    return heading->phase == PHASE_TRYING ? TASK_TRYING : TASK_FINISHING;
}

static uint32_t remember(struct locals *locals, const struct heading *heading, uint32_t depth,
                         struct descent descent, struct error *error)
{
    const bool finished = heading->op.kind == LAB_OP_NONE;
    const uint32_t count = locals->keys.count;
    size_t size = 0;
    const void *bytes = finished ? "" : coroutine_bytes(&size);

    if (!reserve(&locals->scratch, &locals->scratch_capacity, sizeof *heading + size, 1, error) ||
        !reserve(&locals->items, &locals->capacity, (size_t)count + 1, sizeof *locals->items,
                 error))
        return NO_ID;
    memcpy(mempcpy(locals->scratch, heading, sizeof *heading), bytes, size);

    const uint32_t id = intern_add(&locals->keys, locals->scratch, sizeof *heading + size, error);
    if (id != count)
        return id;

    struct local *local = &locals->items[id];
    *local = (struct local){.op = heading->op,
                            .phase = (enum phase)heading->phase,
                            .announced = heading->announced,
                            .queued = heading->queued,
                            .status = status_of(locals->workload, heading),
                            .representative = id,
                            .worker = heading->worker,
                            .round = heading->round,
                            .depth = depth,
                            .descent = descent,
                            .context = *coroutine_context()};
    if (depth > locals->items[locals->deepest].depth)
        locals->deepest = id;
    return id;
}

static bool keep_fault(struct locals *locals, const struct error *fault,
                       struct transition *transition, struct error *error)
{
    if (fault->kind == ERROR_FAILED)
        return error_failed(error, "%s", fault->message);
    if (!reserve(&locals->faults, &locals->fault_capacity, locals->fault_count + 1, sizeof *fault,
                 error))
        return false;
    locals->faults[locals->fault_count++] = *fault;

    /* The first that is the same, so that local states which differ in nothing else can merge. */
    transition->next = NO_ID;
    transition->events = 0;
    while (locals->faults[transition->events].code != fault->code ||
           strcmp(locals->faults[transition->events].message, fault->message) != 0)
        transition->events++;
    return true;
}

/* The worker has stopped. Start its next round, and the next, until it stops at an operation. */
static enum stop run_on(const struct locals *locals, enum stop stop, struct heading *heading,
                        struct turn *turn, struct error *fault)
{
    const int rounds = workload_rounds(locals->workload, heading->worker);

    for (int begun = 0; stop == STOP_END_OF_ROUND; begun++) {
        if (rounds != FOR_EVER && ++heading->round >= rounds) {
            turn->op = (struct op){.kind = LAB_OP_NONE, .object = NO_OBJECT, .mutex = NO_OBJECT};
            return STOP_OPERATION;
        }
        if (rounds == FOR_EVER && begun > MAX_OWN_SIZE) {
            error_invalid(fault,
                          "%s goes round for ever without reaching a shared operation: its "
                          "function must wait for something, with a lab_ operation",
                          worker_name(locals->workload, heading->worker));
            return STOP_FAULT;
        }
        stop = coroutine_begin(heading->worker, heading->round, false, turn, fault);
    }
    return stop;
}

/* The worker has stopped at an operation. Returns false if it is recursing without end. */
static bool descend(struct descent *descent, site_id site, struct error *fault)
{
    size_t size;

    (void)coroutine_bytes(&size);
    if (size > descent->largest)
        *descent = (struct descent){(uint32_t)size, descent->records + 1};
    return descent->records <= MOST_RECORDS ||
           error_invalid(fault,
                         "%s: the solution's stack keeps growing each time it comes here, and "
                         "would overflow: look for endless recursion, and wait or retry in a loop "
                         "instead",
                         site_brief(site));
}

/* Run a worker from a local state, or from its very start for NO_ID. */
static bool run(struct locals *locals, int worker, uint32_t from, struct transition *transition,
                struct error *error)
{
    static struct error fault;
    static struct turn turn;
    struct heading heading = {.worker = worker};
    enum stop stop = STOP_END_OF_ROUND;
    struct descent descent = {0};
    uint32_t depth = 0;

    fault.kind = ERROR_NONE;
    fault.code = NULL;
    turn.event_count = 0;
    if (from != NO_ID) {
        const struct local *local = &locals->items[from];

        heading.round = local->round;
        heading.phase = (int)local->phase;
        heading.queued = local->queued;
        heading.announced =
            local->announced || (locals->workload->most_bypass && local->phase == PHASE_TRYING &&
                                 op_info(local->op.kind)->writes);
        coroutine_restore((const char *)intern_get(&locals->keys, from) + sizeof heading,
                          intern_size(&locals->keys, from) - sizeof heading, &local->context,
                          local->op.site);
        stop = coroutine_resume(worker, transition->result, &turn, &fault);
        if (stop == STOP_OPERATION) {
            depth = local->depth + 1;
            descent = local->descent;
        }
    } else if (workload_rounds(locals->workload, worker) != 0) {
        stop = coroutine_begin(worker, 0, true, &turn, &fault);
    }
    if (run_on(locals, stop, &heading, &turn, &fault) == STOP_FAULT ||
        (depth > 0 && !descend(&descent, turn.op.site, &fault)))
        return keep_fault(locals, &fault, transition, error);

    heading.op = turn.op;
    for (const struct event *event = turn.events; event < turn.events + turn.event_count; event++) {
        heading.queued |= workload_event(locals->workload, event->type)->effect == EFFECT_QUEUES;
        heading.phase =
            (int)workload_phase(locals->workload, (enum phase)heading.phase, event->type);
        if (heading.phase != PHASE_TRYING)
            heading.announced = heading.queued = false;
    }
    transition->events = intern_add(&locals->event_lists, turn.events,
                                    turn.event_count * sizeof *turn.events, error);
    transition->next = remember(locals, &heading, depth, descent, error);
    return transition->events != NO_ID && transition->next != NO_ID;
}

static bool make_room_for_transition(struct local *local, struct error *error)
{
    struct transition *const old = local->transitions;
    const size_t old_slots = local_slot_count(local);

    if (local->transition_count < old_slots / 2)
        return true;

    struct transition *slots = allocate((size_t)2 << local->bits, sizeof *slots, error);
    if (!slots)
        return false;
    local->transitions = slots;
    local->bits++;
    for (size_t i = 0; i < old_slots; i++)
        if (old[i].known)
            *local_slot(local, old[i].result) = old[i];
    free(old);
    return true;
}

const struct transition *locals_follow(struct locals *locals, uint32_t from, int result,
                                       struct error *error)
{
    const struct transition *known = locals_known(locals, from, result);
    struct transition transition = {.known = true, .result = result};

    if (known)
        return known;
    if (locals->frozen) {
        error_failed(error, "the schedule leads where the search has not been");
        return NULL;
    }
    if (!run(locals, locals->items[from].worker, from, &transition, error) ||
        !make_room_for_transition(&locals->items[from], error))
        return NULL;

    struct transition *slot = local_slot(&locals->items[from], result);
    *slot = transition;
    locals->items[from].transition_count++;
    return slot;
}

bool locals_report_fault(const struct locals *locals, const struct transition *transition,
                         struct error *error)
{
    if (error->kind == ERROR_NONE)
        *error = locals->faults[transition->events];
    return false;
}

const struct event *locals_events(const struct locals *locals, uint32_t list, size_t *count)
{
    *count = intern_size(&locals->event_lists, list) / sizeof(struct event);
    return intern_get(&locals->event_lists, list);
}

bool locals_have_event(const struct locals *locals,
                       bool (*passes)(const struct event_type *type, const struct event *event))
{
    for (uint32_t list = 0; list < locals->event_lists.count; list++) {
        size_t count;
        const struct event *events = locals_events(locals, list, &count);

        for (size_t i = 0; i < count; i++)
            if (passes(workload_event(locals->workload, events[i].type), &events[i]))
                return true;
    }
    return false;
}

bool locals_learn(struct locals *locals, int object, int value, bool *novel, struct error *error)
{
    const struct known_value pair = {object, value};
    const uint32_t count = locals->values.count;
    const uint32_t id = intern_add(&locals->values, &pair, sizeof pair, error);

    if (id == count) {
        *novel = true;
        locals->value_counts[object]++;
    }
    return id != NO_ID;
}

bool locals_open(struct locals *locals, const struct workload *workload, struct error *error)
{
    *locals = (struct locals){.workload = workload, .values.width = sizeof(struct known_value)};
    if (!instance_open(&locals->instance, workload, error) ||
        !coroutine_open(&locals->instance, error) ||
        intern_add(&locals->event_lists, "", 0, error) != NO_EVENTS)
        return false;
    locals->value_counts =
        allocate(locals->instance.objects.count, sizeof *locals->value_counts, error);
    if (!locals->value_counts)
        return false;
    for (int worker = 0; worker < workload_workers(workload); worker++) {
        struct transition *start = &locals->starts[worker];

        if (!run(locals, worker, NO_ID, start, error))
            return false;
        if (start->next == NO_ID)
            return locals_report_fault(locals, start, error);
    }
    return true;
}

void locals_freeze(struct locals *locals)
{
    if (locals->instance.workload && !locals->frozen)
        coroutine_close();
    locals->frozen = true;
}

void locals_close(struct locals *locals)
{
    locals_freeze(locals);
    for (uint32_t id = 0; id < locals->keys.count; id++) {
        free(locals->items[id].transitions);
    }
    free(locals->items);
    free(locals->faults);
    free(locals->value_counts);
    free(locals->scratch);
    intern_free(&locals->keys);
    intern_free(&locals->event_lists);
    intern_free(&locals->values);
    instance_close(&locals->instance);
    *locals = (struct locals){0};
}

size_t locals_memory(const struct locals *locals)
{
    return intern_memory(&locals->keys) + intern_memory(&locals->event_lists) +
           locals->capacity * (sizeof *locals->items + 8 * sizeof(struct transition));
}
