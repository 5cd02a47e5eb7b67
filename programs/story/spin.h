/* What a thread that spins is looking at. */
#ifndef PROGRAMS_STORY_SPIN_H
#define PROGRAMS_STORY_SPIN_H

#include "programs/kernel/kernel.h"

/* Whether its loop tests nothing but its own process's memory. It is made to go round to find out,
 * and the state is then put back. */
bool spins_on_private_memory(const struct thread *thread);

#endif
