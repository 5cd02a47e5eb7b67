/* Partial-order reduction: steps that the search joins to a neighbouring step of the same worker,
 * so that nobody else moves between the two. (These are the left and right movers of Lipton's
 * "Reduction", 1975.) A joined move is a real run of steps, so whatever the search finds is real.
 * What has to be shown is that it misses nothing.
 *
 * An eager step is taken at once, with the step before it. It never waits, it never makes another
 * worker wait, and whatever the others can do before it they can do after it, with the same
 * results. So any schedule can be rearranged into one that takes every eager step at once.
 * - Safety, the -can- properties and the most workers inside are kept. The judge sees the same
 *   events in the same order, except those that the problem says may come early.
 * - Deadlock is kept for each worker, since a way for it to finish can be rearranged too.
 * - Progress is kept. In a strongly fair loop, nobody posts or unlocks what a worker that never
 *   moves is waiting for. So the rearranged loop makes no such worker able to move.
 * - Starvation and bypass are NOT kept. A lock that is taken and given back in one move never looks
 *   taken, and so weak fairness would serve every waiter. Those searches take no eager steps.
 *
 * A deferred step is put off, and taken with the step after it. It is the end of idling or of work,
 * so it touches nothing shared, and the step after it can always be made, in just one way.
 * - Safety, the -can- properties and the most workers inside are kept, because the problem says
 *   that its events may come late.
 * - Deadlock, progress and starvation are kept. The shared objects go through the same values, so
 *   the others are able to move exactly when they were. The worker itself is never blocked in
 *   between, so a fair run has both steps or neither.
 * - Bypass is kept, since the count begins only at the worker's first shared write. */
#ifndef PROBLEMS_SYSTEM_MOVERS_H
#define PROBLEMS_SYSTEM_MOVERS_H

#include "problems/system/locals.h"

/* Each says for every local state whether its step is of that kind, or is NULL if none is. */
struct movers {
    bool *eager, *deferred;
};

/* The tables must be closed. Whatever it returns, end with movers_free. */
bool movers_find(struct movers *movers, const struct locals *locals, struct rules rules,
                 struct error *error);
void movers_free(struct movers *movers);

#endif
