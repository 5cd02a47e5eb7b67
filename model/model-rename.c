/* What a state knows of each worker, for a search that treats workers as interchangeable. */
#include "model/model-state.h"

#include <string.h>

static size_t buffer_size(const struct model *model)
{
    return model->rules.tso ? (buffer_start(model, 1) - buffer_start(model, 0)) * sizeof(int32_t)
                            : 0;
}

/* The waiters' cells, and each rwlock's readers, are rows with a cell for each worker. */
static size_t row_start(const struct model *model, size_t row)
{
    return row == 0 ? model->objects->count : readers_start(model, row - 1);
}

static int compare(const struct model *model, const int32_t state[], const int owned[], int a,
                   int b)
{
    if (owned[a] != owned[b])
        return owned[a] - owned[b];
    for (size_t row = 0; row <= model->objects->rwlock_count; row++) {
        const int32_t *const cells = &state[row_start(model, row)];

        if (cells[a] != cells[b])
            return cells[a] < cells[b] ? -1 : 1;
    }
    return model->rules.tso ? memcmp(&state[buffer_start(model, a)], &state[buffer_start(model, b)],
                                     buffer_size(model))
                            : 0;
}

void model_rank_workers(const struct model *model, const int32_t state[], uint8_t ranks[])
{
    int owned[MAX_SCHEDULED_WORKERS] = {0}; /* 1 + the last lock that each one owns */

    for (int object = 0; (size_t)object < model->objects->count; object++)
        if (model_owner(model, state, object) != NOBODY)
            owned[model_owner(model, state, object)] = object + 1;
    memset(ranks, 0, (size_t)model->workers);
    for (int a = 0; a < model->workers; a++) {
        for (int b = 0; b < a; b++) {
            const int order = compare(model, state, owned, a, b);

            if (order != 0)
                ranks[order > 0 ? a : b]++;
        }
    }
}

void model_rename(const struct model *model, const int32_t state[], const uint8_t to[],
                  int32_t renamed[])
{
    for (int object = 0; (size_t)object < model->objects->count; object++) {
        const int owner = model_owner(model, state, object);
        const int change = owner == NOBODY ? 0 : to[owner] - owner;

        renamed[object] = state[object] < 0 ? state[object] - change : state[object] + change;
    }
    for (int worker = 0; worker < model->workers; worker++) {
        for (size_t row = 0; row <= model->objects->rwlock_count; row++)
            renamed[row_start(model, row) + to[worker]] =
                state[row_start(model, row) + (size_t)worker];
        if (model->rules.tso)
            memcpy(&renamed[buffer_start(model, to[worker])], &state[buffer_start(model, worker)],
                   buffer_size(model));
    }
}
