/* Workers that are alike: no sequence of results makes their operations or their events differ.
 *
 * This is read from the tables of local states, and so it holds for the values that are known. A
 * worker that branches on its number, or writes it down, is like no other. */
#ifndef PROBLEMS_SYSTEM_ALIKE_H
#define PROBLEMS_SYSTEM_ALIKE_H

#include "problems/system/locals.h"

struct alike {
    worker_set peers[MAX_SCHEDULED_WORKERS]; /* for each worker: itself, and those like it */
    worker_set many;                         /* the workers that are like some other */
    uint32_t *shapes; /* for each local state: a number that it shares with its like in others */
    uint32_t *locals; /* for each shape and worker: the local state */
};

/* The tables must be closed. Whatever it returns, end with alike_free. */
bool alike_find(struct alike *alike, struct locals *locals, struct error *error);
void alike_free(struct alike *alike);

#endif
