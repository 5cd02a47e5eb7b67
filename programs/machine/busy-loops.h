/* A loop that only counts or computes gives the same result whenever it starts from the same stack.
 * A search comes to it in many states, so it is run once, and after that its result is put back. */
#ifndef PROGRAMS_MACHINE_BUSY_LOOPS_H
#define PROGRAMS_MACHINE_BUSY_LOOPS_H

#include "programs/kernel/kernel.h"

/* Give SITE_IS_PLAIN to the plain blocks of the function that holds this one. */
void busy_loops_find(code_site block);

/* A thread stands at a block, in a row of plain ones. Move it on as far as it came before from
 * there, but by fewer than `most` blocks, and say by how many. False if it is not worth noting. */
bool busy_loop_begin(const struct thread *thread, uint64_t most, uint64_t *skipped);

/* It stands in the same row, so many blocks after that beginning. False to hear no more of it. */
bool busy_loop_note(const struct thread *thread, uint64_t blocks);

/* Call this when a block becomes a step. */
void busy_loops_forget(void);

#endif
