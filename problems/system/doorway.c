#include "problems/system/doorway.h"

#include "base/heap.h"

#include <stdlib.h>

static bool in_doorway(const struct local *local)
{
    return local->phase == PHASE_TRYING && !local->queued;
}

/* Lengthen the paths to the places that follow a local state's. Returns the longest that grew. */
static uint32_t lengthen(const struct locals *locals, uint32_t id, const uint32_t place_of[],
                         uint32_t length[])
{
    const struct local *local = &locals->items[id];
    uint32_t longest = 0;

    for (size_t i = 0; i < local_slot_count(local); i++) {
        const uint32_t next = local->transitions[i].known ? local->transitions[i].next : NO_ID;

        if (next != NO_ID && in_doorway(&locals->items[next]) &&
            length[place_of[next]] <= length[place_of[id]])
            longest = length[place_of[next]] = length[place_of[id]] + 1;
    }
    return longest;
}

bool doorway_may_wait(const struct locals *locals, bool *waits, struct error *error)
{
    const uint32_t count = locals->keys.count;
    struct intern places = {0};
    uint32_t *place_of = allocate(count, sizeof *place_of, error);
    uint32_t *length = allocate(count, sizeof *length, error);

    *waits = false;
    for (uint32_t id = 0; id < count && error->kind == ERROR_NONE; id++) {
        const struct local *local = &locals->items[id];
        const int64_t place[] = {local->worker, local->op.site, local->op.kind, local->op.object};

        if (in_doorway(local)) {
            *waits |= op_info(local->op.kind)->may_block;
            place_of[id] = intern_add(&places, place, sizeof place, error);
        }
    }

    /* A path that is longer than there are places has a loop in it. */
    for (bool grew = error->kind == ERROR_NONE; grew && !*waits;) {
        grew = false;
        for (uint32_t id = 0; id < count; id++) {
            const uint32_t longest =
                in_doorway(&locals->items[id]) ? lengthen(locals, id, place_of, length) : 0;

            grew |= longest > 0;
            *waits |= longest > places.count;
        }
    }
    intern_free(&places);
    free(place_of);
    free(length);
    return error->kind == ERROR_NONE;
}
