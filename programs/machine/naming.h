/* The program's own names for things in the state that is loaded. */
#ifndef PROGRAMS_MACHINE_NAMING_H
#define PROGRAMS_MACHINE_NAMING_H

#include "programs/code/names.h"
#include "programs/kernel/kernel.h"

/* "forks[2]", "shared->count"; or words, where no variable leads there. */
void name_memory(const struct thread *thread, const void *address, size_t size,
                 char name[NAME_SIZE]);

/* What the call that a thread stands at works on. False if there is no such thing. */
bool name_subject(const struct thread *thread, char name[NAME_SIZE]);

/* Whether a string of the running thread's starts in an array, and does not end in it. */
bool string_overruns_array(const struct thread *thread, const char *text);

/* The function that a thread is in, at depth 0; its caller, at 1; and so on until NULL. */
const char *thread_function(const struct thread *thread, size_t depth);

/* Whether a list has that name, or a function that the thread is in. */
bool thread_is_listed(const struct thread *thread, const char *list);

#endif
