#include "problems/system/sorter.h"

#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

static void fill_with_identity(uint8_t numbers[MAX_SCHEDULED_WORKERS])
{
    for (size_t worker = 0; worker < MAX_SCHEDULED_WORKERS; worker++)
        numbers[worker] = (uint8_t)worker;
}

/* Under tso each store buffer is a task too, and goes with its worker. */
static uint32_t add_renaming(struct sorter *sorter, uint8_t to[MAX_RENAMED_TASKS],
                             struct error *error)
{
    const size_t workers = (size_t)sorter->model->workers;

    for (size_t task = workers; task < sorter->renamings.width; task++)
        to[task] = (uint8_t)(to[task - workers] + workers);
    return intern_add(&sorter->renamings, to, sorter->renamings.width, error);
}

bool sorter_open(struct sorter *sorter, struct error *error)
{
    const int workers = sorter->model->workers;
    uint8_t same[MAX_RENAMED_TASKS];

    for (int worker = 0; worker < workers; worker++) {
        const worker_set before =
            sorter->alike->peers[worker] & sorter->sorted & (WORKER_BIT(worker) - 1);

        if (before && (sorter->sorted & WORKER_BIT(worker))) {
            sorter->movable |= WORKER_BIT(worker);
            sorter->previous[worker] = 31 - __builtin_clz(before);
        }
    }
    sorter->renamings.width = (size_t)workers * (sorter->model->rules.tso ? 2 : 1);
    sorter->scratch = allocate(1, sorter->memories->width + sorter->judges->width, error);
    fill_with_identity(same);
    return sorter->scratch && add_renaming(sorter, same, error) != NO_ID;
}

void sorter_close(struct sorter *sorter)
{
    intern_free(&sorter->renamings);
    free(sorter->ranks);
    free(sorter->ties);
    free(sorter->scratch);
    *sorter = (struct sorter){0};
}

/* An insertion sort, since a move leaves few out of place. `order` has the worker for each place,
 * and only at the `free` places may it change with the one at the previous place. */
static void sort_places(const struct sorter *sorter, worker_set free, const uint64_t keys[],
                        uint8_t order[], uint8_t to[])
{
    for (worker_set left = free; left; left &= left - 1) {
        int place = __builtin_ctz(left);
        const uint8_t worker = order[place];

        while ((free & WORKER_BIT(place)) && keys[order[sorter->previous[place]]] > keys[worker]) {
            order[place] = order[sorter->previous[place]];
            place = sorter->previous[place];
        }
        order[place] = worker;
    }
    for (int place = 0; place < sorter->model->workers; place++)
        to[order[place]] = (uint8_t)place;
}

static void rename_judge(const struct sorter *sorter, const void *judge, const uint8_t to[])
{
    sorter->workload->judge.rename(sorter->workload, judge, to,
                                   memset(sorter->scratch, 0, sorter->judges->width));
}

static void describe_workers(const struct sorter *sorter, const void *judge, uint64_t keys[])
{
    for (worker_set left = sorter->sorted; left; left &= left - 1)
        keys[__builtin_ctz(left)] =
            sorter->workload->judge.sort_key(sorter->workload, judge, __builtin_ctz(left));
}

uint32_t sort_judge(struct sorter *sorter, void *judge, struct error *error)
{
    uint64_t keys[MAX_SCHEDULED_WORKERS];
    uint8_t order[MAX_SCHEDULED_WORKERS], to[MAX_RENAMED_TASKS] = {0};

    describe_workers(sorter, judge, keys);
    fill_with_identity(order);
    sort_places(sorter, sorter->movable, keys, order, to);
    rename_judge(sorter, judge, to);
    memcpy(judge, sorter->scratch, sorter->judges->width);
    return add_renaming(sorter, to, error);
}

/* Equal keys are not trusted: the swap is made, and must change nothing. */
static worker_set find_ties(const struct sorter *sorter, const void *judge)
{
    uint64_t keys[MAX_SCHEDULED_WORKERS];
    worker_set ties = 0;

    describe_workers(sorter, judge, keys);
    for (worker_set left = sorter->movable; left; left &= left - 1) {
        const int worker = __builtin_ctz(left), previous = sorter->previous[worker];
        uint8_t to[MAX_SCHEDULED_WORKERS];

        if (keys[worker] != keys[previous])
            continue;
        fill_with_identity(to);
        to[worker] = (uint8_t)previous;
        to[previous] = (uint8_t)worker;
        rename_judge(sorter, judge, to);
        if (memcmp(judge, sorter->scratch, sorter->judges->width) == 0)
            ties |= WORKER_BIT(worker);
    }
    return ties;
}

static uint8_t *ranks_of(const struct sorter *sorter, uint32_t memory)
{
    return &sorter->ranks[(size_t)memory * (size_t)sorter->model->workers];
}

bool sorter_catch_up(struct sorter *sorter, struct error *error)
{
    for (; sorter->ranked < sorter->memories->count; sorter->ranked++) {
        if (!reserve(&sorter->ranks, &sorter->rank_capacity, (size_t)sorter->ranked + 1,
                     (size_t)sorter->model->workers, error))
            return false;
        model_rank_workers(sorter->model, intern_get(sorter->memories, sorter->ranked),
                           ranks_of(sorter, sorter->ranked));
    }
    for (; sorter->tied < sorter->judges->count; sorter->tied++) {
        if (!reserve(&sorter->ties, &sorter->tie_capacity, (size_t)sorter->tied + 1,
                     sizeof *sorter->ties, error))
            return false;
        sorter->ties[sorter->tied] = find_ties(sorter, intern_get(sorter->judges, sorter->tied));
    }
    return true;
}

static worker_set ties_of(const struct sorter *sorter, const struct state *state)
{
    return state->judge == NO_ID ? sorter->movable : sorter->ties[state->judge];
}

bool sort_state(struct sorter *sorter, struct state *state, uint32_t *renaming, struct error *error)
{
    const size_t workers = (size_t)sorter->model->workers;
    uint64_t keys[MAX_SCHEDULED_WORKERS];
    uint8_t order[MAX_SCHEDULED_WORKERS], to[MAX_RENAMED_TASKS] = {0};
    bool memory_changes = false;

    if (!sorter_catch_up(sorter, error))
        return false;

    const uint8_t *const by_judge = intern_get(&sorter->renamings, *renaming);
    const uint8_t *const ranks = ranks_of(sorter, state->memory);
    for (size_t worker = 0; worker < workers; worker++) {
        keys[worker] = (uint64_t)ranks[worker] << 32 | sorter->alike->shapes[state->locals[worker]];
        order[by_judge[worker]] = (uint8_t)worker;
    }
    sort_places(sorter, ties_of(sorter, state), keys, order, to);
    for (size_t place = 0; place < workers; place++) {
        if (order[place] == place)
            continue;
        state->locals[place] =
            sorter->alike->locals[(uint32_t)keys[order[place]] * workers + place];
        memory_changes |= ranks[order[place]] != ranks[place];
    }
    if (memcmp(to, by_judge, workers) != 0)
        *renaming = add_renaming(sorter, to, error);
    if (memory_changes) {
        model_rename(sorter->model, intern_get(sorter->memories, state->memory), to,
                     sorter->scratch);
        state->memory =
            intern_add(sorter->memories, sorter->scratch, sorter->memories->width, error);
    }
    return *renaming != NO_ID && state->memory != NO_ID && sorter_catch_up(sorter, error);
}

worker_set sorter_twins(const struct sorter *sorter, const struct state *state)
{
    const uint8_t *const ranks = ranks_of(sorter, state->memory);
    const uint32_t *const shapes = sorter->alike->shapes;
    worker_set twins = 0;

    /* Under tso a worker cannot change places without its buffer, which is another task. */
    for (worker_set left = sorter->model->rules.tso ? 0 : ties_of(sorter, state); left;
         left &= left - 1) {
        const int worker = __builtin_ctz(left);

        if (sorter->previous[worker] == worker - 1 && ranks[worker] == ranks[worker - 1] &&
            shapes[state->locals[worker]] == shapes[state->locals[worker - 1]])
            twins |= WORKER_BIT(worker);
    }
    return twins;
}

size_t sorter_memory(const struct sorter *sorter)
{
    return intern_memory(&sorter->renamings) + sorter->rank_capacity * sorter->renamings.width +
           sorter->tie_capacity * sizeof *sorter->ties;
}
