/* A signal that a solution has brought on itself, and what it means for the solution's author. */
#ifndef MODEL_TRAP_H
#define MODEL_TRAP_H

#include "shm/op.h"

#include <signal.h>

/* A second of processor time between two operations is a loop that never ends. */
enum {
    TRAP_TICK_MICROSECONDS = 250000,
    TRAP_TICKS_ALLOWED = 4,
};

struct trap {
    int signal; /* SIGVTALRM for an endless loop */
    const void *address;
    const void *code;
    const void *stack; /* its top */
    const char *link;  /* after a call to a wild address: where it would have returned to */
};

/* From the arguments of a signal handler. */
struct trap trap_from(const siginfo_t *info, const void *context);

/* What lies where. A part that is not known is left empty. */
struct memory_map {
    const struct objects *objects;
    struct region stack_guard, own_guard;
    struct region code, globals; /* of a solution that was loaded from a file */
    bool thread_locals;
};

/* Fill in the parts of a loaded solution. A built-in one shares the program's globals, which the
 * lab needs; the tests load the built-in solutions as files, to guard them too. */
void memory_map_find_solution(struct memory_map *map, const struct lab_solution *solution);

/* In the handler: the cause and the cure. `after` is the worker's last operation. The error's
 * `code` is the solution's own instruction, or its call that led to the trap. */
void trap_explain(const struct trap *trap, const struct memory_map *map, site_id after,
                  struct error *error);

/* Optional: the name of the global or static variable at an address, or NULL. */
extern const char *(*trap_variable_name)(const void *address);

#endif
