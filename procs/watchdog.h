/* Tells a run that is stuck from one that is only slow, by reading the workers' slots. */
#ifndef PROCS_WATCHDOG_H
#define PROCS_WATCHDOG_H

#include "model/waits.h"
#include "procs/process-tree.h"
#include "shm/watch.h"

struct watchdog {
    struct doing *doings;
    struct sample *samples;
    uint64_t changes;     /* by all workers, at the last tick */
    unsigned stale_check; /* the last that began before the latest change */
    int quiet_ticks;      /* in a row, with no change, and everyone asleep or spinning */
};

enum watchdog_verdict {
    WATCHDOG_MOVING,
    WATCHDOG_AT_REST, /* nobody can go on until someone ends its idling or its work */
    WATCHDOG_STUCK,   /* nobody can ever go on */
};

bool watchdog_open(struct watchdog *watchdog, int workers, struct error *error);
void watchdog_close(struct watchdog *watchdog);

/* Bring `doings` up to date. */
void watchdog_look(struct watchdog *watchdog, const struct process_tree *tree,
                   const struct watch_slot slots[]);

/* Call this some tens of milliseconds apart. It takes time to be sure of rest, so it
 * tries only if `rest_matters`. */
enum watchdog_verdict watchdog_tick(struct watchdog *watchdog, const struct process_tree *tree,
                                    const struct watch_slot slots[], struct controls *controls,
                                    bool rest_matters);

#endif
