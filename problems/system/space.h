/* A workload as a system for the search: what a global state is, and what each move makes of one.
 *
 * A state is a few numbers: one for the shared objects, one for the judge's state, and one for each
 * worker's local state. The parts repeat endlessly, so each is kept once, in a table of its own.
 * The tasks are the workers and, under tso, after them their store buffers. */
#ifndef PROBLEMS_SYSTEM_SPACE_H
#define PROBLEMS_SYSTEM_SPACE_H

#include "problems/system/explore.h"
#include "problems/system/growth.h"

struct state {
    uint32_t memory;
    uint32_t judge;
    uint32_t locals[MAX_SCHEDULED_WORKERS]; /* only as many are stored as there are workers */
};

/* What a list of events does to a judge's state. */
struct judgement {
    uint32_t judge;
    property_set broken;
    bool enters;
};

struct space {
    struct system system;
    const struct explore_settings *settings;
    struct growth *growth;
    const struct workload *workload;
    struct locals *locals;
    struct model model;
    struct intern memories, judges;
    struct intern cases; /* pairs of a judge's state and a list of events */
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

    worker_set unfinished; /* for a glance: those not yet seen to finish what they had begun */
    struct state first;

    uint32_t types_seen;
    bool bounded; /* a limit of the model took a move away */
};

/* Whatever it returns, end with space_close. A search of `system` fails without an error when a
 * merged local state meets a new value: see problems/system/merge.h. */
bool space_open(struct space *space, struct locals *locals, const struct explore_settings *settings,
                struct growth *growth, struct error *error);
void space_close(struct space *space);

struct move space_nth_move(struct space *space, const struct state *state, size_t nth);

static inline const struct local *space_local(const struct space *space, const struct state *state,
                                              int worker)
{
    return &space->locals->items[state->locals[worker]];
}

#endif
