/* What semaphores, mutexes, conditions, rwlocks, barriers and spin locks have in common. The model
 * keeps an object's state in the object's own bytes, so fork copies it just as it really does. */
#ifndef PROGRAMS_KERNEL_OBJECT_H
#define PROGRAMS_KERNEL_OBJECT_H

#include "programs/kernel/queue.h"

enum {
    OBJECT_INITIALISED = 1 << 0, /* by a call; all zeros is what the static initialisers give */
    OBJECT_DESTROYED = 1 << 1,
    OBJECT_SHARED = 1 << 2, /* it is process-shared */
    OBJECT_ROBUST = 1 << 3,
    OBJECT_INCONSISTENT = 1 << 4,
    OBJECT_UNRECOVERABLE = 1 << 5,
};

/* A spin lock has room for the first four bytes only. */
struct sync_object {
    uint8_t flags;
    uint8_t owner; /* see owner_mark; or 0 */
    uint8_t
        user; /* plus 1: the process that made it if it is process-shared, else its first user */
    uint8_t forks; /* that its maker had made by then */
    int value;
    int count;
    int unused;
    int kind; /* of a mutex, where glibc's initialisers put it */
};

/* The variants of a call that takes something. */
enum {
    WAITS,
    TRIES,
    TIMES_OUT,
};

/* The object that an argument points to, for a look; NULL if the pointer is bad. */
const struct sync_object *object_peek(const struct thread *thread, int argument);

/* The same, for a change. It notes the use, and any misuse. If the pointer is bad, the process
 * crashes, and this returns NULL. */
struct sync_object *object_use(struct thread *thread, int argument, enum touch touch);

/* Whether a wait on it could not be a misuse. */
bool object_is_sound(const struct thread *thread, const struct sync_object *object,
                     bool needs_init);

static inline use_key object_key(const struct thread *thread, int argument)
{
    return memory_key(thread, as_pointer(thread->arguments[argument]));
}

/* These two work on the first argument, which has `size` bytes. */
struct sync_object *object_initialise(struct thread *thread, size_t size, bool is_shared);
long object_destroy(struct thread *thread, int choice);

void object_misuse(const void *object, const char *format);

/* The schedule ends here, since what glibc would do next is not definite. */
long object_halt(void);

/* How an object names a thread. In private memory that is by its stack, which a child inherits. */
uint8_t owner_mark(const struct thread *thread, const struct sync_object *object);

/* The thread that holds an object that this thread can see; NULL if none does, or it has ended. */
struct thread *object_owner(const struct thread *thread, const struct sync_object *object);

/* For `merges`: a release that hands something over does not commute with a newcomer's arrival. */
bool queues_are_weak(const struct thread *thread);

/* For `choices`: the queue of the first argument. */
size_t waiter_choices(const struct thread *thread, int choices[MAX_THREADS]);

/* For `arrive`: the last of two arguments is a deadline. */
void set_deadline(struct thread *thread);

#endif
