/* Proof that a worker spins in a loop that never ends.
 *
 * However long a worker has only been reading, it may be counting its way to an end. But if its
 * stack, registers and private struct come back to what they were, while nothing shared has
 * changed, then it will repeat that loop for ever. */
#ifndef SHM_SPIN_DETECTOR_H
#define SHM_SPIN_DETECTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct spin_detector {
    const void *stack_top; /* above every frame of the solution's */
    size_t own_size;
    unsigned steps;  /* set it to 0 to start afresh */
    uint64_t anchor; /* the fingerprint of an earlier state */
};

/* Call before each operation, with every register pushed. True if the caller has been in this state
 * before; a loop of N steps is noticed within about 3 N. */
bool spin_repeats(struct spin_detector *detector);

#endif
