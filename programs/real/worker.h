/* A real process of the program. It runs the program's code, and makes the real calls, as the lab
 * tells it to. */
#ifndef PROGRAMS_REAL_WORKER_H
#define PROGRAMS_REAL_WORKER_H

#include "programs/real/channel.h"

/* In a new process whose working folder is the temporary one. */
_Noreturn void worker_main(size_t place);

/* The hash of what a call would print. */
uint32_t printed_hash(const struct call_request *next);

#endif
