/* The state space: what a global state is, and what each move makes of one.
 *
 * A state is a few numbers: one for the shared objects, one for the judge's state, and one for each
 * worker's local state. The parts repeat endlessly, so each is kept once, in a table of its own. */
#ifndef PROBLEMS_SYSTEM_SPACE_H
#define PROBLEMS_SYSTEM_SPACE_H

#include "problems/system/locals.h"

struct state {
    uint32_t memory;
    uint32_t judge;
    uint32_t locals[MAX_SCHEDULED_WORKERS]; /* only as many are stored as there are workers */
};

/* What a list of events does to a judge's state. */
struct judgement {
    uint32_t judge;
    property_set broken;
    uint16_t label; /* EDGE_EVENT and its kin */
};

struct space {
    const struct workload *workload;
    struct locals *locals;
    struct model model;
    size_t state_size;
    struct intern memories, judges;
    struct intern cases; /* pairs of a judge's state and a list of events */
    struct judgement *judgements;
    size_t judgement_capacity;
    int32_t *cells; /* scratch */
    void *judge;    /* scratch */

    /* The judge's properties that the search has not seen broken. Once there are none, its state is
     * of no more use, and NO_ID stands for all of them: a very wrong solution has a great many. */
    property_set unbroken;

    uint32_t types_seen;
    bool bounded;   /* a limit of the model took a move away */
    bool surprised; /* a merged local state met a new value: see problems/system/merge.h */
};

/* Whatever it returns, end with space_close. */
bool space_open(struct space *space, struct locals *locals, struct rules rules,
                struct error *error);
void space_close(struct space *space);

/* `broken` gets the properties that the workers' first events break. */
bool space_start(struct space *space, struct state *state, property_set *broken,
                 struct error *error);

size_t space_moves(struct space *space, const struct state *state, int worker,
                   struct move moves[MAX_MOVES]);

/* Change a state by one of those moves. It returns false for an error, and also when surprised. */
bool space_move(struct space *space, struct state *state, const struct move *move, uint16_t *label,
                property_set *broken, struct error *error);

static inline const struct local *space_local(const struct space *space, const struct state *state,
                                              int worker)
{
    return &space->locals->items[state->locals[worker]];
}

size_t space_memory(const struct space *space);

#endif
