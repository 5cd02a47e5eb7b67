/* What a thread that spins is looking at. */
#ifndef PROGRAMS_STORY_SPIN_H
#define PROGRAMS_STORY_SPIN_H

#include "programs/kernel/kernel.h"

struct spin {
    bool is_private;      /* it tests nothing but its own process's memory */
    const char *function; /* the innermost one that holds the whole loop */
};

/* The thread is made to go round to find out, and the state is then put back. */
struct spin spin_of(const struct thread *thread);

#endif
