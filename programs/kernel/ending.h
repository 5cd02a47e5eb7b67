/* How threads and processes begin and end in the tables. */
#ifndef PROGRAMS_KERNEL_ENDING_H
#define PROGRAMS_KERNEL_ENDING_H

#include "programs/kernel/step.h"

/* A thread that stands at call_start, and a process with one. NULL, after call_limit, if there is
 * no room. A place is not used again until all the others have been, just as a pid is not. */
struct thread *thread_new(void);
struct thread *process_new(void);

/* Make a thread run an image's main, in the memory that is loaded, with arguments packed as in
 * library->arguments. */
void thread_run_image(struct thread *thread, size_t image, const char *arguments, size_t size);

/* Clear its place and, unless it is the first of its process, its stack. */
void thread_remove(struct thread *thread);

/* `status` is as wait gives it. */
void process_end(struct process *process, int status);

/* Make SIGCHLD pending for its parent, if that could notice. */
void process_tell_parent(const struct process *process);
bool parent_notices(const struct process *process);

/* What a System V semaphore is, among its set's bytes. */
struct set_member {
    int16_t value;
    int16_t undo[MAX_THREADS + 5]; /* of each process */
};

/* A classic signal that is pending already is lost. A real-time one is queued. */
void signal_make_pending(struct process *process, int signal, struct signal_origin origin);

#endif
