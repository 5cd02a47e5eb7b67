/* Threads that sleep on something, the locks that a thread holds, and time limits. */
#ifndef PROGRAMS_KERNEL_QUEUE_H
#define PROGRAMS_KERNEL_QUEUE_H

#include "programs/kernel/step.h"

/* queue_join returns call_stay. */
long queue_join(struct thread *thread, use_key key, enum call_phase phase);
void queue_leave(struct thread *thread, enum call_phase phase);

/* The threads that may be the next to leave a queue, under the queueing rule. */
size_t queue_choices(use_key key, int choices[MAX_THREADS]);

/* One of those, or the only one for NO_CHOICE; NULL if the queue is empty. */
struct thread *queue_pick(use_key key, int choice);

/* Returns how many there were. */
int queue_wake_all(use_key key);

/* For a row's `ready`: the call waits only while it is asleep; or until a time or a signal comes.
 */
bool is_awake(const struct thread *thread);
bool is_never_ready(const struct thread *thread);

/* Whether a thread that wants a semaphore or a lock can move: to take it, or to join its queue. */
bool lock_is_ready(const struct thread *thread, bool is_free);

/* The thread has found it taken, and waits: in the queue, if the rule has one. It is call_stay. */
long lock_wait(struct thread *thread, use_key key);

/* A lock is noted as held only for as long as it excludes others. */
void lock_note_taken(struct thread *thread, use_key key);
void lock_note_given(struct thread *thread, use_key key);
void lock_note_reset(use_key key);
bool lock_is_noted(const struct thread *thread, use_key key);

/* The call that a thread has come to gives up after so long, or at a time on the clock. */
void timer_set(struct thread *thread, int64_t duration);
void timer_set_deadline(struct thread *thread, long timespec);

/* Move the clock on to a deadline. Returns ETIMEDOUT, or EINVAL if it is no time at all. */
int clock_reach(long timespec);

#endif
