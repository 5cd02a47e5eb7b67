/* Two waits in a row, as in sem_wait(&empty) and then sem_wait(&mutex), can be one transaction. */
#ifndef PROGRAMS_SEARCH_INNER_LOCKS_H
#define PROGRAMS_SEARCH_INNER_LOCKS_H

#include "programs/kernel/kernel.h"

/* Whether the transaction in hand, which began with the call `first`, goes on with the wait that
 * its thread now stands at; and that move. */
bool inner_lock_merges(const struct thread *thread, const struct call *first, struct move *move);

#endif
