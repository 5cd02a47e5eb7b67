/* How a worker passes the time in a spin loop. The counters are here, and not on the solution's
 * stack, where every value would be a new state for the explorer. */
#ifndef SHM_SPIN_H
#define SHM_SPIN_H

#include <stdbool.h>

struct spin {
    bool never_yield; /* --wait=spin */
    unsigned pauses;  /* in this round */
    unsigned tries;   /* of lab_keep_spinning, in this round */
};

extern struct spin spin;

/* Call at the start of each round. */
static inline void spin_reset(void)
{
    spin.pauses = 0;
    spin.tries = 0;
}

/* lab_keep_spinning on a real processor: back off and say yes, until the budget is spent. */
bool spin_again(void);

#endif
