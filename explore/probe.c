#include "explore/probe.h"

#include "shm/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ENDLESS = 300,   /* different values; more than a byte's worth, so that one may wrap round */
    EXCURSION = 100, /* steps without news, before going back to where the last was found */
    PATIENCE = 3000, /* steps without news, before giving up */
    MOST_STEPS = 200000,
};

struct place {
    uint32_t locals[MAX_SCHEDULED_WORKERS];
    int32_t cells[];
};

struct prober {
    struct locals *locals;
    struct model model;
    uint64_t random;
    struct place *here;
    uint32_t round_starts[MAX_SCHEDULED_WORKERS]; /* how many different ones each worker has had */
    bool news;
    char *growing;
};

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
    if (prober->locals->value_counts[object] > ENDLESS)
        snprintf(prober->growing, SENTENCE_SIZE, "%s", prober->model.objects->items[object].name);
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
        return locals_blame(locals, transition, error);
    *local = transition->next;

    /* Between rounds the stack is clean, so a new state there is a new private struct. */
    if (*local == known && locals->items[*local].depth == 0) {
        prober->news = true;
        if (++prober->round_starts[move->worker] > ENDLESS)
            snprintf(prober->growing, SENTENCE_SIZE, "the private struct of %s",
                     worker_name(locals->workload, move->worker));
    }
    return true;
}

static bool wander(struct prober *prober, struct place *start, struct place *mark, size_t size,
                   struct error *error)
{
    for (int steps = 0, dull = 0; steps < MOST_STEPS && dull < PATIENCE && !prober->growing[0];
         steps++) {
        struct move move;

        prober->news = false;
        if (!pick_move(prober, &move))
            memcpy(prober->here, start, size);
        else if (!take_step(prober, &move, error))
            return false;

        dull = prober->news ? 0 : dull + 1;
        if (prober->news)
            memcpy(mark, prober->here, size);
        else if (dull % EXCURSION == 0 && dull < PATIENCE / 2) /* then one long walk */
            memcpy(prober->here, mark, size);
    }
    return true;
}

bool probe(struct locals *locals, struct rules rules, char growing[SENTENCE_SIZE],
           struct error *error)
{
    struct prober prober = {
        .locals = locals,
        .model = {&locals->stage.objects, workload_workers(locals->workload), rules},
        .growing = growing};
    const size_t size = sizeof(struct place) + model_cells(&prober.model) * sizeof(int32_t);
    struct place *start = allocate(1, size, error), *mark = allocate(1, size, error);
    bool ok = (prober.here = allocate(1, size, error)) && start && mark;

    growing[0] = '\0';
    if (ok) {
        model_start(&prober.model, start->cells);
        for (int worker = 0; worker < prober.model.workers; worker++)
            start->locals[worker] = locals->starts[worker].next;
        memcpy(prober.here, start, size);
        memcpy(mark, start, size);
        ok = prober.model.workers == 0 || wander(&prober, start, mark, size, error);
    }
    free(prober.here);
    free(start);
    free(mark);
    return ok;
}
