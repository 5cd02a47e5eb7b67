/* A workload as a system for the search: what a global state is, and what each move makes of one.
 *
 * A state is a few numbers: one for the shared objects, one for the judge's state, and one for each
 * worker's local state. The parts repeat endlessly, so each is kept once, in a table of its own.
 * The tasks are the workers and, under tso, after them their store buffers. */
#ifndef PROBLEMS_SYSTEM_SPACE_H
#define PROBLEMS_SYSTEM_SPACE_H

#include "problems/system/explore.h"
#include "problems/system/growth.h"
#include "problems/system/movers.h"
#include "problems/system/sorter.h"

/* How one search is reduced: see reduce.c. */
struct reduction {
    const struct alike *alike;
    worker_set sorted;    /* those of the workers who are alike that may be renumbered */
    struct movers movers; /* the steps that are joined to others */
    property_set judged;  /* once these are broken, the judge is dropped */
    worker_set forgotten; /* it does not judge whether these overtake */
    property_set broken;  /* by the searches before */
    bool is_follow_up;    /* deadlock and progress are settled */
};

/* What a list of events does to a judge's state. */
struct judgement {
    uint32_t judge;
    property_set broken;
    uint32_t renaming; /* that `judge` has had */
    bool enters;
};

struct space {
    struct system system;
    const struct explore_settings *settings;
    struct growth *growth;
    const struct workload *workload;
    struct locals *locals;
    struct model model;
    struct reduction reduction; /* all zeros for the plain search */
    struct sorter sorter;
    struct intern memories, judges;
    struct intern cases; /* each a judge's state and the lists of events of one move */
    struct judgement *judgements;
    size_t judgement_capacity;
    int32_t *cells; /* scratch */
    void *judge;    /* scratch */

    /* The judge's properties that the search has not seen broken. Once there are none, its state is
     * of no more use, and NO_ID stands for all of them: a very wrong solution has a great many. */
    property_set unbroken;

    /* The moves of the state that was last asked about. */
    struct move *moves;
    worker_set suspended; /* these never move */

    worker_set unfinished; /* if `start_only`: those not yet seen to finish what they had begun */
    struct state first;

    uint32_t types_seen;
    bool bounded;       /* a limit of the model took a move away */
    bool has_failed;    /* it ended the search, because a required property is broken */
    bool is_asymmetric; /* it abandoned the search, because a move treats workers unequally */
};

/* Whatever it returns, end with space_close. A search of `system` fails without an error when a
 * merged local state meets a new value: see problems/system/merge.h. `reduction` may be NULL. */
bool space_open(struct space *space, struct locals *locals, const struct explore_settings *settings,
                struct growth *growth, const struct reduction *reduction, struct error *error);
void space_close(struct space *space);

/* Add the steps of a state's `nth` move, with the number who[worker] for each worker. */
bool space_add_steps(struct space *space, const struct state *state, size_t nth,
                     const uint8_t who[], bool with_eager, struct schedule *schedule,
                     struct error *error);

static inline enum limit space_limit(const struct space *space, const struct search *search)
{
    return space->has_failed ? LIMIT_FAILED : search->limit;
}

static inline const struct local *space_local(const struct space *space, const struct state *state,
                                              int worker)
{
    return &space->locals->items[state->locals[worker]];
}

#endif
