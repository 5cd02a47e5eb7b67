/* One shared operation, and one event, as drivers see them. Neither holds a pointer. */
#ifndef SHM_OP_H
#define SHM_OP_H

#include "shm/objects.h"

#include <ipclab/lab.h>
#include <limits.h>

/* A source line: how far its "file:line" string lies from a fixed place in the program. */
typedef int64_t site_id;
#define NO_SITE ((site_id)0)

site_id site_from(const char *text);

/* "folder/file.c:12", and "file.c:12". Both are "" for NO_SITE. */
const char *site_text(site_id site);
const char *site_brief(site_id site);

struct op {
    site_id site;
    enum lab_op kind;
    int object; /* or NO_OBJECT */
    int mutex;  /* of a condition wait */
    int a, b;
    int unused; /* so that there is no padding, and operations compare as bytes */
};

/* As the first argument of LAB_OP_IDLE, in place of a time. */
#define IDLE_CHOOSES (-1)

/* Whether the schedule decides what an operation returns: yes or no. */
static inline bool op_is_choice(const struct op *op)
{
    return op->kind == LAB_OP_KEEP_SPINNING || (op->kind == LAB_OP_IDLE && op->a == IDLE_CHOOSES);
}

struct op_info {
    const char *name; /* as a solution spells it, less "lab_" */
    enum object_kind object;
    bool may_block;
    bool writes;        /* even if it changes nothing, as a failed test-and-set does */
    bool returns_value; /* its object's */
    enum lab_op tries;  /* for one that returns true or false, the call that would wait instead */
    int misuse; /* an error that it has no way to return, so that the solution is refused; or 0 */
};

const struct op_info *op_info(enum lab_op kind);

/* The call, with names for its objects: "cond_wait(space, m)". */
enum {
    OP_TEXT_SIZE = 160
};
#define op_text(objects, op) op_describe((char[OP_TEXT_SIZE]){0}, objects, op)
const char *op_describe(char buffer[OP_TEXT_SIZE], const struct objects *objects,
                        const struct op *op);

/* A problem numbers its own events from 0. These two come from the operations themselves. */
enum {
    EVENT_FOREIGN_UNLOCK = -1, /* the lock; the worker that holds it, if any */
    EVENT_RECOVER = -2,        /* the mutex, whose holder has died */
};

#define NO_VALUE INT_MIN

struct event {
    site_id site;
    int64_t ns; /* when; 0 under `check` */
    int worker;
    int type;
    int values[2]; /* or NO_VALUE */
};

#endif
