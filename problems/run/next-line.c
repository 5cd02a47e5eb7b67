/* An idle process, or one at its work, stands on no line of the solution. To find the line that it
 * comes to next, its code is run on the explorer's coroutine, with the results that it really got,
 * and then a little further. */
#include "problems/run/next-line.h"

#include "loader/solution/load.h"
#include "problems/system/locals.h"

enum {
    FURTHEST = 4 /* operations without a line, in a row */
};

static uint32_t follow(struct locals *locals, uint32_t from, int result, struct error *error)
{
    const struct transition *transition =
        from == NO_ID ? NULL : locals_follow(locals, from, result, error);

    return transition ? transition->next : NO_ID;
}

static site_id look_ahead(struct locals *locals, const struct walk *walk,
                          const struct step_result results[], int worker, struct error *error)
{
    uint32_t at = locals->starts[worker].next;

    for (size_t i = 0; i < walk->step_count; i++)
        if (results[i].worker == worker)
            at = follow(locals, at, results[i].value, error);
    for (int i = 0; i < FURTHEST && at != NO_ID; i++) {
        const struct op op = locals->items[at].op;

        if (op.site != NO_SITE || (op.kind != LAB_OP_IDLE && op.kind != LAB_OP_WORK))
            return op.site;
        at = follow(locals, at, 0, error);
    }
    return NO_SITE;
}

void find_next_lines(const struct walk *walk, const struct step_result results[],
                     site_id sites[MAX_SCHEDULED_WORKERS])
{
    struct workload workload = *walk->workload;
    struct locals locals;
    struct error error = {0}; /* a fault ahead is reported when the real process gets there */

    workload.solution = loader_silenced(workload.solution);

    const bool open = locals_open(&locals, &workload, &error);
    for (int worker = 0; worker < walk->model.workers; worker++) {
        sites[worker] = walk->pending[worker].site;
        if (open && sites[worker] == NO_SITE)
            sites[worker] = look_ahead(&locals, walk, results, worker, &error);
    }
    locals_close(&locals);
}
