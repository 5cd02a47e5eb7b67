/* The names that a program may import: one row for each, in a table for each family.
 *
 * A row is plain code, a variable, or a call of the kernel. Plain code (library/) runs inside the
 * program, and is the same in the model and on real processes. A call of the kernel leaves the
 * program, and its row says what the model does (kernel/). */
#ifndef PROGRAMS_CALL_H
#define PROGRAMS_CALL_H

#include "programs/signal-origin.h"
#include "programs/space.h"

enum {
    MAX_CALL_ARGUMENTS = 6
};

enum {
    CALL_STEP = 1 << 0,     /* other tasks may move before it */
    CALL_MERGES = 1 << 1,   /* it never makes another task wait; see search/conflicts.c */
    CALL_TESTS = 1 << 2,    /* its result says something of other tasks, so a loop on it spins */
    CALL_EINTR = 1 << 3,    /* a signal handler ends the wait ... */
    CALL_RESTARTS = 1 << 4, /* ... unless it has SA_RESTART */
    CALL_CANCELS = 1 << 5,  /* it is a cancellation point */
    CALL_OUTLASTS = 1 << 6, /* to wait here is only to let others go on: wait, join, pause */
    CALL_REAL = 1 << 7,     /* a replay makes the C library's call of this name */
    CALL_SETUP = 1 << 8,    /* a story can do without it */
    CALL_SLEEPS = 1 << 9,   /* on a condition: it takes the mutex again, whatever ends the wait */
    CALL_TAKES = 1 << 10,   /* it waits for a lock or a token; see search/inner-locks.c */

    CALL_EAGER = CALL_STEP | CALL_MERGES,
    CALL_SLOW = CALL_STEP | CALL_EINTR | CALL_RESTARTS | CALL_CANCELS,
};

/* What `run` is given in place of a choice. */
enum {
    NO_CHOICE = -1,
    TIME_IS_UP = -2,
};

struct thread;

typedef void any_function(void);

struct call {
    const char *name;

    /* A letter for each argument. What they point to is accessed in the caller's name.
     *
     *     i  int       l  long       p  pointer     n  the size that r, w and b go by
     *     o  a semaphore, lock or the like          k  the id of a System V object
     *     f  a descriptor                           t  a struct timespec that is read, or NULL
     *     q  attributes, of which 4 bytes are read, or NULL
     *     u  as many struct sembuf as the next argument says, which are read
     *     s  a string that is read                  b  the same, but at most n bytes
     *     r  n bytes that are read                  w  n bytes that are written
     *     d  gets a copy of the next string         a  gets that appended
     *     A  a pthread_attr_t that is written
     *     4, 8  so many bytes that are written before it returns, unless the pointer is NULL
     *     x  the same, with as many bytes as the result says */
    const char *arguments;
    unsigned flags;

    /* In the model: what it does. It returns the result, or call_fail or call_stay. A row that has
     * none of `run`, `function` and `variable` is the C library's own function. */
    long (*run)(struct thread *thread, int choice);

    /* The rest is optional. `ready` says whether a thread that stands at the call can move. */
    bool (*ready)(const struct thread *thread);

    /* The ways in which it can come out, such as the threads that it may wake. */
    size_t (*choices)(const struct thread *thread, int choices[MAX_THREADS]);

    /* Called as a thread comes to it. */
    void (*arrive)(struct thread *thread);

    /* Whether CALL_MERGES is true of it just now. */
    bool (*merges)(const struct thread *thread);

    int variant; /* for rows that share their functions */

    any_function *function; /* plain code of ours */
    void *(*variable)(void);
};

/* A table is an array of pointers to rows, which ends with NULL. */
#define ROW(...) (&(const struct call){__VA_ARGS__})

/* Where a program called from. Use it in the function that the program called. */
struct caller {
    code_site site;
    unsigned char *frame;
};
#define CALLER                                                                                     \
    ((struct caller){site_at((char *)__builtin_return_address(0) - 1),                             \
                     *(unsigned char **)__builtin_frame_address(0)})

/* A call on its way to the kernel, and the answer. Only one thread runs the program's code at a
 * time, even in a replay, so one of each will do. */
extern struct call_request {
    const struct call *call;
    struct caller caller;
    long arguments[MAX_CALL_ARGUMENTS];
    int phase; /* where to go on, after a signal handler */
} request;

extern struct call_reply {
    long result;
    long argument; /* for a thread that starts; its function is the result */
    int error;     /* for errno, or 0 */
    int signal;    /* run the handler of this signal first, if it is not 0 */
    struct signal_origin origin;
    uint64_t mask; /* to put back after the handler */
    bool again;    /* the call is still to be made, from `phase` */
    int phase;
    bool cancelled;
} reply;

enum {
    ACCESS_READ = 0,
    ACCESS_WRITE = 1 << 0,
    ACCESS_ATOMIC = 1 << 1,
};

/* What a program's code runs on: the model, or real processes. If one of the two hooks returns
 * true, it has filled in `request`, which must be made before the code goes on. */
extern struct platform {
    void (*call)(void); /* from `request` to `reply` */
    bool (*access)(struct caller caller, const void *address, size_t size, unsigned kind);
    bool (*block)(struct caller caller); /* a block of code begins */
} platform;

#endif
