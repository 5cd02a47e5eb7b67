/* Grow a tree of real processes, look at it, and see it reaped. The caller is the supervisor. */
#ifndef PROCS_FORK_TREE_TREE_H
#define PROCS_FORK_TREE_TREE_H

#include "procs/fork-tree/record.h"
#include "shm/region.h"

/* What /proc said of a process. The state is 0 if it had been reaped. */
struct sighting {
    char state;
    pid_t ppid;
};

struct picture {
    int64_t at;      /* nanoseconds into the run */
    int event_count; /* how many events came before it */
    struct sighting processes[SHAPE_MAX_PROCESSES];
};

enum {
    PICTURE_WHOLE,   /* everyone has been forked, and nobody has ended */
    PICTURE_ORPHANS, /* the first orphans have just been adopted; not every run has any */
    PICTURE_KINDS,
};

struct tree {
    /* Set by the caller. `show` is optional: it is called after each picture, before the hold. */
    const struct tree_plan *plan;
    void (*show)(const struct tree *tree);

    struct region region;
    struct tree_record *record; /* NULL if the run could not even start */
    struct picture pictures[PICTURE_KINDS];
    int picture_count;
    bool timed_out;
    struct error error;
};

/* Call interrupt_catch first. Returns whether every process ended as planned. If not, `error` says
 * why, or else interrupt_signal does. Either way all have been reaped, and the record can be read.
 */
bool tree_run(struct tree *tree);

void tree_destroy(struct tree *tree);

#endif
