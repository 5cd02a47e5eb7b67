#include "problems/system/alike.h"

#include "base/heap.h"
#include "problems/system/merge.h"

#include <stdlib.h>

static bool names_worker(const struct event_type *type, const struct event *event)
{
    return type->names_worker && event->values[0] != NO_VALUE;
}

static bool are_alike(const struct alike *alike, const struct locals *locals, int a, int b)
{
    const struct role *role = workload_role(locals->workload, a, NULL);

    return role->judged_alike && role == workload_role(locals->workload, b, NULL) &&
           alike->shapes[locals->starts[a].next] == alike->shapes[locals->starts[b].next];
}

bool alike_find(struct alike *alike, struct locals *locals, struct error *error)
{
    const int workers = workload_workers(locals->workload);
    const uint32_t count = locals->keys.count;

    *alike = (struct alike){0};
    if (!locals->workload->judge.rename || locals_have_event(locals, names_worker))
        return true;
    alike->shapes = allocate(count, sizeof *alike->shapes, error);
    alike->locals = allocate((size_t)count * (size_t)workers, sizeof *alike->locals, error);
    if (!alike->shapes || !alike->locals || !merge_across_workers(locals, alike->shapes, error))
        return false;
    for (uint32_t id = count; id-- > 0;)
        alike->locals[(size_t)alike->shapes[id] * (size_t)workers +
                      (size_t)locals->items[id].worker] = locals->items[id].representative;
    for (int a = 0; a < workers; a++) {
        for (int b = 0; b < workers; b++)
            if (a == b || are_alike(alike, locals, a, b))
                alike->peers[a] |= WORKER_BIT(b);
        if (alike->peers[a] != WORKER_BIT(a))
            alike->many |= WORKER_BIT(a);
    }
    return true;
}

void alike_free(struct alike *alike)
{
    free(alike->shapes);
    free(alike->locals);
    *alike = (struct alike){0};
}
