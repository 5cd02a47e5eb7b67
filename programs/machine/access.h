/* What the model does at the program's accesses to memory, and in its loops. */
#ifndef PROGRAMS_MACHINE_ACCESS_H
#define PROGRAMS_MACHINE_ACCESS_H

#include "programs/kernel/step.h"

/* The arguments of call_access. */
enum {
    ACCESS_ADDRESS,
    ACCESS_SIZE,
    ACCESS_KIND,
};

/* platform's two hooks. */
bool on_access(struct caller caller, const void *address, size_t size, unsigned kind);
bool on_block(struct caller caller);

/* Call these as a step begins, as its thread is given a reply, and once it has made its next call.
 * The last returns how many hooks it called, if a hook made that call; and otherwise 0. */
void access_begin_step(void);
void access_begin_run(void);
uint64_t access_end_run(void);

/* The share of all the hooks in machine_work. */
uint64_t access_work(void);

/* From now on, look for a loop that comes back to the same state with no step, and make it one. */
void loops_watch(bool watches);

/* The answer to call_look. */
void loops_look(void);

#endif
