/* Running a thread's code on its own stack, until it makes a call. */
#ifndef PROGRAMS_MACHINE_STACKS_H
#define PROGRAMS_MACHINE_STACKS_H

#include "programs/kernel/kernel.h"

/* From now on a fault in the program's code is a call of call_crash. */
bool stacks_open(struct error *error);

/* Give the thread `reply`. Returns when it has filled in `request`. */
void stack_resume(struct thread *thread);

/* The other side of that, for platform.call. */
void stack_suspend(void);

/* Make zeros of the bytes in a thread's frames that it will never read: see code/dead-slots.h. */
void stack_clear_dead(const struct thread *thread, bool keeps_numbers);

/* Where the program was last seen, for a fault in the C library. */
extern code_site latest_site;

#endif
