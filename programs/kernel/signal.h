/* Signals, from their sending to their handlers. */
#ifndef PROGRAMS_KERNEL_SIGNAL_H
#define PROGRAMS_KERNEL_SIGNAL_H

#include "programs/kernel/step.h"

/* To a process or, if `thread` is not NULL, to that thread of it. The process may end. */
void signal_send(struct process *process, struct thread *thread, int signal);

/* The lowest signal that is pending for a thread and not blocked, or 0. */
int signal_next(const struct thread *thread);

/* Take that signal, and put it in `reply`. False if it has no handler; the process may then end. */
bool signal_deliver(struct thread *thread, int signal);

/* Whether its handler has SA_RESTART. */
bool signal_restarts(int signal);

/* The process's alarm goes off. */
void alarm_ring(struct process *process);

#endif
