/* The moves of a search. Each is a step, and the steps that are merged with it: see conflicts.c. */
#ifndef PROGRAMS_SEARCH_TRANSACTION_H
#define PROGRAMS_SEARCH_TRANSACTION_H

#include "programs/machine/machine.h"
#include "programs/search/findings.h"

struct transaction {
    /* Optional, from the caller: where rand gets any number from, and where the steps are added. */
    uint64_t *random;
    struct schedule *schedule;

    unsigned flags;
    uint32_t broken;
    uint32_t footprint;
};

/* The first moves of the transactions that are worth making in the state that is loaded. */
size_t transaction_moves(const struct findings *findings, struct move moves[MAX_PROGRAM_MOVES]);

void transaction_make(struct findings *findings, struct move move, struct transaction *transaction);

#endif
