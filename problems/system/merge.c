#include "problems/system/merge.h"

#include "base/clock.h"
#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

/* Past these, the local states that are left stay unmerged, which is slower and never wrong. */
enum {
    MOST_MERGES = 6,
    MOST_LOCALS = 60000,
    MOST_TRANSITIONS = 400000,
    MOST_VALUES = 128, /* of one object */
    MOST_FAULTS = 1000,
    MOST_WORK = 3000000, /* local states times passes; a loop that counts to N takes N passes */
};

/* A combination of values that cannot really occur may send the code into an endless loop. */
#define SLOW_FAULT (500 * MILLISECOND)

struct merger {
    struct locals *locals;
    int *values; /* MOST_VALUES for each object */
    size_t *value_counts;
    uint32_t closed; /* the local states below this have a transition for every result */

    /* Only across workers: for each list of events, a number that leaves out whose they are. */
    uint32_t *event_shapes;
};

static void list_values(struct merger *merger)
{
    const struct locals *locals = merger->locals;

    memset(merger->value_counts, 0, locals->instance.objects.count * sizeof *merger->value_counts);
    for (uint32_t id = 0; id < locals->values.count; id++) {
        const struct known_value *pair = intern_get(&locals->values, id);
        size_t *count = &merger->value_counts[pair->object];

        if (*count < MOST_VALUES)
            merger->values[(size_t)pair->object * MOST_VALUES + (*count)++] = pair->value;
    }
}

/* The results that an operation may have. Returns false if they are too many to try. */
static bool results_of(const struct merger *merger, const struct op *op, const int **results,
                       size_t *count)
{
    if (op_info(op->kind)->returns_value) {
        *results = &merger->values[(size_t)op->object * MOST_VALUES];
        *count = merger->value_counts[op->object];
        return merger->locals->value_counts[op->object] <= MOST_VALUES;
    }
    *count = model_results(&merger->locals->instance.objects,
                           workload_workers(merger->locals->workload), op, results);
    return true;
}

static bool close_up(struct merger *merger, struct error *error)
{
    struct locals *locals = merger->locals;
    size_t transitions = 0;

    list_values(merger);
    for (merger->closed = 0; merger->closed < locals->keys.count; merger->closed++) {
        const struct op op = locals->items[merger->closed].op;
        const int *results;
        size_t count;

        if (locals->keys.count > MOST_LOCALS || transitions > MOST_TRANSITIONS ||
            locals->fault_count > MOST_FAULTS)
            return true;
        if (!results_of(merger, &op, &results, &count))
            continue;
        transitions += count;
        for (size_t i = 0; i < count; i++) {
            const int64_t before = clock_now();
            const struct transition *transition =
                locals_follow(locals, merger->closed, results[i], error);

            if (!transition)
                return false;
            if (transition->next == NO_ID && clock_now() - before > SLOW_FAULT)
                return true;
        }
    }
    return true;
}

/* Add to the known values what the local states would write. */
static bool guess(struct merger *merger, bool *novel, struct error *error)
{
    struct locals *locals = merger->locals;

    for (uint32_t id = 0; id < merger->closed; id++) {
        const struct op *op = &locals->items[id].op;

        if (op->kind != LAB_OP_STORE && op->kind != LAB_OP_EXCHANGE &&
            op->kind != LAB_OP_COMPARE_EXCHANGE)
            continue;
        if (locals->value_counts[op->object] < MOST_VALUES / 4 &&
            !locals_learn(locals, op->object, op->kind == LAB_OP_COMPARE_EXCHANGE ? op->b : op->a,
                          novel, error))
            return false;
    }
    return true;
}

/* How long a worker idles or works means nothing to a search. */
static struct op without_times(struct op op)
{
    if ((op.kind == LAB_OP_IDLE || op.kind == LAB_OP_WORK) && !op_is_choice(&op))
        op.a = op.b = 0;
    return op;
}

/* What can be seen of a local state without a step. One that is not closed is like no other. */
static uint32_t first_class(const struct merger *merger, uint32_t id, struct intern *classes,
                            struct error *error)
{
    const struct local *local = &merger->locals->items[id];
    const int *results;
    size_t count;
    const bool closed = id < merger->closed && results_of(merger, &local->op, &results, &count);
    const struct {
        struct op op;
        uint32_t worker, phase, announced, queued, alone;
    } look = {without_times(local->op),
              merger->event_shapes ? 0 : (uint32_t)local->worker,
              local->phase,
              local->announced,
              local->queued,
              closed ? NO_ID : id};

    return intern_add(classes, &look, sizeof look, error);
}

/* Its class, and for each result the events and the class that follow. */
static uint32_t next_class(const struct merger *merger, uint32_t id, const uint32_t class_of[],
                           struct intern *classes, struct error *error)
{
    uint32_t signature[1 + 2 * MOST_VALUES] = {class_of[id]};
    const int *results;
    size_t count;

    if (id >= merger->closed ||
        !results_of(merger, &merger->locals->items[id].op, &results, &count))
        count = 0;
    for (size_t i = 0; i < count; i++) {
        const struct transition *transition = locals_known(merger->locals, id, results[i]);

        signature[1 + 2 * i] = !merger->event_shapes ? transition->events
                               : transition->next == NO_ID
                                   ? NO_ID
                                   : merger->event_shapes[transition->events];
        signature[2 + 2 * i] = transition->next == NO_ID ? NO_ID : class_of[transition->next];
    }
    return intern_add(classes, signature, (1 + 2 * count) * sizeof *signature, error);
}

/* Moore's algorithm: split classes until none splits. The answer is left in `class_of`. */
static bool refine(const struct merger *merger, uint32_t class_of[], uint32_t spare[],
                   struct error *error)
{
    const uint32_t count = merger->locals->keys.count;

    for (uint32_t before = 0, work = 0; work < MOST_WORK; work += count) {
        struct intern classes = {0};

        for (uint32_t id = 0; id < count && error->kind == ERROR_NONE; id++)
            spare[id] = before ? next_class(merger, id, class_of, &classes, error)
                               : first_class(merger, id, &classes, error);
        memcpy(class_of, spare, count * sizeof *spare);

        const uint32_t after = classes.count;
        intern_free(&classes);
        if (after == before || error->kind != ERROR_NONE)
            return error->kind == ERROR_NONE;
        before = after;
    }
    for (uint32_t id = 0; id < count; id++)
        class_of[id] = id;
    return true;
}

static bool minimise(const struct merger *merger, struct error *error)
{
    struct local *const items = merger->locals->items;
    const uint32_t count = merger->locals->keys.count;
    uint32_t *class_of = allocate(count, sizeof *class_of, error);
    uint32_t *first_of = allocate(count, sizeof *first_of, error);
    const bool ok = class_of && first_of && refine(merger, class_of, first_of, error);

    for (uint32_t id = count; ok && id-- > 0;)
        first_of[class_of[id]] = id;
    for (uint32_t id = 0; ok && id < count; id++) {
        items[id].representative = first_of[class_of[id]];
        if (items[id].representative != id)
            items[id].merged = items[items[id].representative].merged = true;
    }
    free(class_of);
    free(first_of);
    return ok;
}

static void merge_nothing(struct locals *locals)
{
    locals->closed = false;
    for (uint32_t id = 0; id < locals->keys.count; id++) {
        locals->items[id].representative = id;
        locals->items[id].merged = false;
    }
}

/* Whatever it returns, end with close_merger. */
static bool open_merger(struct merger *merger, struct locals *locals, struct error *error)
{
    const size_t objects = locals->instance.objects.count;

    *merger = (struct merger){.locals = locals,
                              .values = allocate(objects * MOST_VALUES, sizeof(int), error),
                              .value_counts = allocate(objects, sizeof(size_t), error)};
    return merger->values && merger->value_counts;
}

static void close_merger(struct merger *merger)
{
    free(merger->values);
    free(merger->value_counts);
    free(merger->event_shapes);
}

static bool all_are_closed(const struct merger *merger)
{
    const int *results;
    size_t count;

    for (uint32_t id = 0; id < merger->locals->keys.count; id++)
        if (id >= merger->closed ||
            !results_of(merger, &merger->locals->items[id].op, &results, &count))
            return false;
    return true;
}

bool merge_locals(struct locals *locals, int merges, bool grows, struct error *error)
{
    merge_nothing(locals);
    if (grows || merges >= MOST_MERGES)
        return true;

    int guesses = merges == 0 ? 0 : 1 << merges;
    const struct objects *objects = &locals->instance.objects;
    struct merger merger;
    bool ok = open_merger(&merger, locals, error), novel;

    for (size_t i = 0; ok && i < objects->count; i++)
        ok = locals_learn(locals, (int)i, objects->items[i].initial, &novel, error);
    ok = ok && close_up(&merger, error);
    for (novel = true; ok && novel && guesses > 0 && merger.closed == locals->keys.count;
         guesses--) {
        novel = false;
        ok = guess(&merger, &novel, error) && close_up(&merger, error);
    }
    ok = ok && minimise(&merger, error);
    locals->closed = ok && all_are_closed(&merger);
    close_merger(&merger);
    return ok;
}

static bool shape_events(struct merger *merger, struct error *error)
{
    const uint32_t lists = merger->locals->event_lists.count;
    struct intern shapes = {0};

    merger->event_shapes = allocate(lists, sizeof *merger->event_shapes, error);
    for (uint32_t list = 0; list < lists && error->kind == ERROR_NONE; list++) {
        struct event events[MAX_TURN_EVENTS];
        size_t count;
        const struct event *own = locals_events(merger->locals, list, &count);

        memcpy(events, own, count * sizeof *own);
        for (size_t i = 0; i < count; i++)
            events[i].worker = 0;
        merger->event_shapes[list] = intern_add(&shapes, events, count * sizeof *own, error);
    }
    intern_free(&shapes);
    return error->kind == ERROR_NONE;
}

bool merge_across_workers(struct locals *locals, uint32_t shapes[], struct error *error)
{
    struct merger merger;
    uint32_t *spare = allocate(locals->keys.count, sizeof *spare, error);
    bool ok = open_merger(&merger, locals, error) && spare && shape_events(&merger, error);

    if (ok) {
        list_values(&merger);
        merger.closed = locals->keys.count;
        ok = refine(&merger, shapes, spare, error);
    }
    close_merger(&merger);
    free(spare);
    return ok;
}
