/* GCC compiles `while (1);` to a jump that calls no hook, so the lab would never get control back.
 * Each such jump is replaced by a breakpoint, and the handler of SIGTRAP carries on from there. */
#ifndef PROGRAMS_CODE_EMPTY_LOOPS_H
#define PROGRAMS_CODE_EMPTY_LOOPS_H

#include "programs/code/image.h"

#include <ucontext.h>

/* While its code can still be written. */
void empty_loops_replace(const struct image *image);

/* In a handler: where in the program the fault was, or NO_CODE. */
code_site fault_site(const ucontext_t *context);

/* In a handler: if it is at such a breakpoint, the thread will go on in `loop` when that returns.
 */
bool empty_loop_enter(ucontext_t *context, void (*loop)(code_site site, unsigned char *frame));

#endif
