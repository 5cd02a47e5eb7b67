/* The search does not switch threads at every access and call. A transaction is one step, and then
 * the thread's next calls for as long as none of them could wait or make another wait: unlocks,
 * posts, forks, prints. That is Lipton's reduction. It hides nothing, provided that whatever is
 * merged commutes with all that other threads could have done in between.
 *
 * Nobody has to prove that beforehand. Take a schedule in which another thread's use B comes
 * between the first step of a transaction and its later use A, or is about to be made at the same
 * time as A; and let this be the first such pair that does not commute. Move each merged use back
 * to its first step. All that it passes commutes with it, so the result is a schedule that the
 * search makes. In it, A is in the latest transaction of its thread when B is made.
 *
 * So it is enough to look for such pairs in the graph. Each one makes A a step of its own, and the
 * search starts again. When a whole graph has none, nothing was hidden. A pair that could never
 * really overlap costs time, but gives no false alarm.
 *
 * The search only ever sees B after A. So a call must say what it uses even when it finds that
 * thing gone: a process that has ended, an id that has been removed. */
#include "programs/search/conflicts.h"

#include "base/heap.h"
#include "programs/kernel/learned.h"

#include <stdlib.h>

#define FOR_USES(use, footprint)                                                                   \
    for (const struct footprint_use *(use) = (footprint)->uses;                                    \
         (use) < (footprint)->uses + (footprint)->count; (use)++)

static bool covers(const struct footprint_use *use, use_key key)
{
    return key - use->key < use->size;
}

static bool commute(const struct footprint_use *a, const struct footprint_use *b)
{
    return a->is_reaping || b->is_reaping || (!covers(a, b->key) && !covers(b, a->key)) ||
           (a->touch == TOUCH_READ && b->touch == TOUCH_READ) ||
           (a->touch >= TOUCH_TAKE && b->touch >= TOUCH_TAKE);
}

static bool have_common_lock(const struct footprint_use *a, const struct footprint_use *b)
{
    for (size_t i = 0; i < MAX_HELD; i++)
        for (size_t k = 0; k < MAX_HELD && a->held[i]; k++)
            if (((a->held[i] ^ b->held[k]) & ~KEY_SHARED_HOLD) == 0 &&
                !(a->held[i] & b->held[k] & KEY_SHARED_HOLD) &&
                !key_is(a->held[i] & ~KEY_SHARED_HOLD, IS_NO_LOCK))
                return true;
    return false;
}

/* If a merged call follows an access, that call may be what orders the two. Splitting it tells. */
static void separate(const struct footprint_use *earlier, const struct footprint_use *later)
{
    if (earlier->split) {
        learn_site(earlier->split, SITE_SPLITS);
    } else if (earlier->is_access) {
        learn_site(earlier->site, SITE_STOPS);
        if (later->is_access)
            learn_site(later->site, SITE_STOPS);
    }
}

/* A thread that is killed or interrupted may be anywhere in its transaction. */
static void separate_all(const struct footprint *footprint)
{
    FOR_USES(use, footprint) {
        if (!use->is_access && use->split)
            learn_site(use->split, SITE_SPLITS);
        if (use->is_access && use->touch == TOUCH_WRITE && (use->key < SPACE_SIZE || world.cancels))
            learn_site(use->site, SITE_STOPS);
    }
}

bool conflicts_between(const struct footprint *earlier, const struct footprint *later)
{
    FOR_USES(b, later) {
        /* What comes before this still counts: a wait with WNOHANG could have come sooner. */
        if (b->is_reaping && covers(b, earlier->thread))
            return false;
        if (b->touch == TOUCH_STOP && covers(b, earlier->thread))
            separate_all(earlier);
        FOR_USES(a, earlier)
            if (!commute(a, b) && !have_common_lock(a, b))
                separate(a, b);
    }
    return true;
}

static void compare_with_handler(const struct footprint *handler, const struct footprint_use *use)
{
    for (uint32_t number = 0; number < footprint_count(); number++) {
        const struct footprint *const other = footprint_get(number);

        FOR_USES(each, other)
            if (other->thread == handler->thread && each->is_access && !commute(each, use))
                learn_site(each->site, SITE_STOPS);
    }
}

void conflicts_with_handlers(void)
{
    for (uint32_t number = 0; number < footprint_count(); number++) {
        const struct footprint *const handler = footprint_get(number);

        FOR_USES(use, handler)
            if (use->is_in_handler && use->is_access)
                compare_with_handler(handler, use);
    }
}

void split_releases(const struct footprint *footprint)
{
    FOR_USES(use, footprint)
        if ((use->touch == TOUCH_GIVE || use->touch == TOUCH_TAKE) && use->split)
            learn_site(use->split, SITE_SPLITS);
}

struct walk {
    const struct graph *graph;
    const uint32_t *footprints;
    uint32_t *first_edges, *next_edges; /* a list of the edges of each footprint; all are plus 1 */
    uint32_t *stack;

    /* These hold the number of the footprint in hand, plus 1. */
    uint32_t *visited;           /* for each state */
    uint32_t *compared, *barred; /* for each footprint */
};

static bool can_be_separated(const struct footprint *footprint)
{
    FOR_USES(use, footprint)
        if (use->split || use->is_access)
            return true;
    return false;
}

/* Go wherever this footprint is its thread's latest. */
static void walk_from(struct walk *walk, uint32_t number)
{
    const struct graph *const graph = walk->graph;
    const int task = edge_task(graph->label[walk->first_edges[number] - 1]);
    const uint32_t mark = number + 1;
    size_t depth = 0;

    for (uint32_t edge = walk->first_edges[number]; edge; edge = walk->next_edges[edge - 1])
        if (walk->visited[graph->target[edge - 1]] != mark)
            walk->visited[walk->stack[depth++] = graph->target[edge - 1]] = mark;
    while (depth > 0) {
        const uint32_t state = walk->stack[--depth];

        for (uint32_t edge = state < graph->expanded ? graph->first_edge[state] : 0;
             state < graph->expanded && edge < graph->first_edge[state + 1]; edge++) {
            const uint32_t later = walk->footprints[edge];

            if (edge_task(graph->label[edge]) == task)
                continue;
            if (walk->compared[later] != mark &&
                !conflicts_between(footprint_get(number), footprint_get(later)))
                walk->barred[later] = mark;
            walk->compared[later] = mark;
            if (walk->barred[later] != mark && walk->visited[graph->target[edge]] != mark)
                walk->visited[walk->stack[depth++] = graph->target[edge]] = mark;
        }
    }
}

bool conflicts_in_graph(const struct graph *graph, const uint32_t footprints[], struct error *error)
{
    const size_t count = footprint_count(), edges = graph->first_edge[graph->expanded];
    uint32_t *const room =
        allocate(3 * count + edges + 2 * (size_t)graph->count, sizeof *room, error);

    if (!room)
        return false;

    struct walk walk = {graph,
                        footprints,
                        .first_edges = room,
                        .compared = room + count,
                        .barred = room + 2 * count,
                        .next_edges = room + 3 * count,
                        .stack = room + 3 * count + edges,
                        .visited = room + 3 * count + edges + graph->count};
    for (uint32_t edge = 0; edge < edges; edge++) {
        walk.next_edges[edge] = walk.first_edges[footprints[edge]];
        walk.first_edges[footprints[edge]] = edge + 1;
    }
    for (uint32_t number = 0; number < count; number++)
        if (walk.first_edges[number] && can_be_separated(footprint_get(number)))
            walk_from(&walk, number);
    free(room);
    conflicts_with_handlers();
    return true;
}
