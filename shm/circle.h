/* Proof that a worker is going round in a circle.
 *
 * However long a worker has only been reading, it may be counting its way to an end. But if its
 * stack, registers and private struct come back to what they were, while nothing shared has
 * changed, then it will go that way round for ever. */
#ifndef SHM_CIRCLE_H
#define SHM_CIRCLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct circle {
    const void *stack_top; /* above every frame of the solution's */
    size_t own_size;
    unsigned steps;  /* set it to 0 to start afresh */
    uint64_t anchor; /* the fingerprint of an earlier state */
};

/* Call before each operation, with every register pushed. True if the caller has been in this state
 * before; a circle of N steps is noticed within about 3 N. */
bool circle_closes(struct circle *circle);

#endif
