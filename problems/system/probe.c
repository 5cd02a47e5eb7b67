/* The probe is a quick seeded random walk, before the search. It learns which values the objects
 * take, and it notices values that keep growing, which a breadth-first search would find only much
 * later. */
#include "problems/system/growth.h"

#include "base/heap.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    GO_BACK_AFTER = 64, /* steps without news, before going back to where some was found */
    MARKS = 16,         /* the latest such places */
    /* Steps without news before giving up, and more for each value of the most varied object. */
    STEPS_WITHOUT_NEWS = 2000,
    STEPS_PER_VALUE = 200,
    MOST_STEPS = 200000,
    /* A value that has not come round by then is taken never to do so. */
    MOST_VALUES = 16384, /* of all objects together */
    MOST_LOCALS = 60000,
};

struct place {
    uint32_t locals[MAX_SCHEDULED_WORKERS];
    int32_t cells[];
};

struct prober {
    struct locals *locals;
    struct model model;
    uint64_t random;
    size_t place_size;
    struct place *here; /* followed by the start, and then by the marks */
    unsigned marks_made;
    uint32_t round_starts[MAX_SCHEDULED_WORKERS]; /* how many different ones each worker has had */
    uint32_t most_values;                         /* of an object or a private struct */
    int most_varied;                              /* that object, or NO_OBJECT */
    int most_varied_worker;
    int64_t largest; /* value so far, whatever its sign */
    bool news, record;
};

enum {
    PLACE_START = 1,
    PLACE_RECORD, /* where the largest value was seen */
    PLACE_MARKS,
};

static struct place *place(const struct prober *prober, size_t index)
{
    return (struct place *)((char *)prober->here + index * prober->place_size);
}

static bool pick_move(struct prober *prober, struct move *move)
{
    const int workers = prober->model.workers;
    const int first = random_between(&prober->random, 0, workers - 1);
    struct move moves[MAX_MOVES];
    bool bounded;

    for (int i = 0; i < workers; i++) {
        const int worker = (first + i) % workers;
        const size_t count =
            model_moves(&prober->model, prober->here->cells, worker,
                        &prober->locals->items[prober->here->locals[worker]].op, moves, &bounded);

        if (count > 0) {
            *move = moves[random_next(&prober->random) % count];
            return true;
        }
    }
    return false;
}

static bool note_value(struct prober *prober, int object, int value, struct error *error)
{
    if (!locals_learn(prober->locals, object, value, &prober->news, error))
        return false;
    if (llabs(value) > prober->largest) {
        prober->largest = llabs(value);
        prober->record = true;
    }
    if (prober->locals->value_counts[object] > prober->most_values) {
        prober->most_values = prober->locals->value_counts[object];
        prober->most_varied = object;
    }
    return true;
}

static bool take_step(struct prober *prober, const struct move *move, struct error *error)
{
    struct locals *locals = prober->locals;
    uint32_t *const local = &prober->here->locals[move->worker];
    const struct op op = locals->items[*local].op;
    const uint32_t known = locals->keys.count;
    struct effect effect;

    model_apply(&prober->model, prober->here->cells, move, &op, &effect);

    const int object = move->kind == MOVE_FLUSH ? effect.real.object : op.object;
    if (object != NO_OBJECT && !note_value(prober, object, prober->here->cells[object], error))
        return false;
    if (!effect.completes)
        return true;
    if (op_info(op.kind)->returns_value && !note_value(prober, op.object, effect.result, error))
        return false;

    const struct transition *transition = locals_follow(locals, *local, effect.result, error);
    if (!transition)
        return false;
    if (transition->next == NO_ID)
        return locals_report_fault(locals, transition, error);
    *local = transition->next;

    /* Between rounds the stack is clean, so a new state there is a new private struct. */
    if (*local == known && locals->items[*local].depth == 0) {
        prober->news = true;
        if (++prober->round_starts[move->worker] > prober->most_values + MANY_VALUES / 2) {
            prober->most_values = prober->round_starts[move->worker];
            prober->most_varied = NO_OBJECT;
            prober->most_varied_worker = move->worker;
        }
    }
    return true;
}

/* Values grow only along some schedules, so the walk keeps going back to where they last did. */
static void go_back(struct prober *prober)
{
    const int marks = prober->marks_made < MARKS ? (int)prober->marks_made : MARKS;
    const int choice = random_between(&prober->random, 0, 2);

    if (choice == 0)
        memcpy(prober->here, place(prober, PLACE_RECORD), prober->place_size);
    else if (choice == 1 && marks > 0)
        memcpy(prober->here,
               place(prober, PLACE_MARKS + (size_t)random_between(&prober->random, 0, marks - 1)),
               prober->place_size);
}

/* With `expects_growth`, many values are enough: it does not wait to see whether they wrap round.
 */
static bool seems_endless(const struct prober *prober, bool expects_growth)
{
    return prober->news && prober->most_values > MANY_VALUES &&
           (expects_growth || prober->locals->values.count > MOST_VALUES ||
            prober->locals->keys.count > MOST_LOCALS);
}

static bool walk_randomly(struct prober *prober, unsigned effort, bool expects_growth,
                          struct error *error)
{
    for (unsigned steps = 0, since_news = 0; !seems_endless(prober, expects_growth); steps++) {
        const bool varied = prober->most_values > MANY_VALUES;
        struct move move;

        prober->news = prober->record = false;
        if (!pick_move(prober, &move))
            memcpy(prober->here, place(prober, PLACE_START), prober->place_size);
        else if (!take_step(prober, &move, error))
            return false;

        if (prober->record)
            memcpy(place(prober, PLACE_RECORD), prober->here, prober->place_size);
        if (prober->news)
            memcpy(place(prober, PLACE_MARKS + prober->marks_made++ % MARKS), prober->here,
                   prober->place_size);
        since_news = prober->news || prober->record ? 0 : since_news + 1;
        if (varied ? since_news > STEPS_PER_VALUE * MANY_VALUES
                   : steps > effort * MOST_STEPS ||
                         since_news >
                             effort * (STEPS_WITHOUT_NEWS + STEPS_PER_VALUE * prober->most_values))
            break;
        if (since_news % GO_BACK_AFTER == GO_BACK_AFTER - 1)
            go_back(prober);
    }
    return true;
}

bool probe(struct locals *locals, struct rules rules, unsigned effort, bool expects_growth,
           struct growth *growth, struct error *error)
{
    struct prober prober = {
        .locals = locals,
        .model = {&locals->instance.objects, workload_workers(locals->workload), rules},
        .random = effort};

    if (growth->what[0])
        return true;
    prober.place_size = sizeof(struct place) + model_cells(&prober.model) * sizeof(int32_t);
    prober.here = allocate(PLACE_MARKS + MARKS, prober.place_size, error);
    if (!prober.here)
        return false;
    model_start(&prober.model, prober.here->cells);
    for (int worker = 0; worker < prober.model.workers; worker++)
        prober.here->locals[worker] = locals->starts[worker].next;
    memcpy(place(&prober, PLACE_START), prober.here, prober.place_size);
    memcpy(place(&prober, PLACE_RECORD), prober.here, prober.place_size);

    const bool ok =
        prober.model.workers == 0 || walk_randomly(&prober, effort, expects_growth, error);
    growth->values_probed = locals->values.count;
    growth->locals_probed = locals->keys.count;
    if (ok && seems_endless(&prober, expects_growth) && workload_is_endless(locals->workload)) {
        if (prober.most_varied == NO_OBJECT)
            append(growth->what, SENTENCE_SIZE, "the private struct of %s",
                   worker_name(locals->workload, prober.most_varied_worker));
        else
            append(growth->what, SENTENCE_SIZE, "%s",
                   prober.model.objects->items[prober.most_varied].name);
    } else if (seems_endless(&prober, expects_growth)) {
        growth->values_probed = 0;
    }
    free(prober.here);
    return ok;
}
