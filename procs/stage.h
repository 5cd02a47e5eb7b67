/* The stage that a workload is played on: its shared objects, and what a solution's functions can
 * ask for besides (the sizes, the private struct, whether it is closing time). */
#ifndef PROCS_STAGE_H
#define PROCS_STAGE_H

#include "procs/workload.h"

struct stage {
    const struct workload *workload;
    struct objects objects;
    struct region plain; /* the problem's plain memory, on a real stage only */
    struct region clients_left;
};

/* Optional, for whoever loads solutions from files. */
struct stage_hooks {
    void (*before_init)(const struct stage *stage);
    void (*before_play)(const struct stage *stage); /* in each forked worker */
};

extern struct stage_hooks stage_hooks;

/* Make a real stage: run the init functions, and create the POSIX objects that they ask for. */
bool stage_build(struct stage *stage, const struct workload *workload, struct error *error);

/* The first two parts of that, for the explorer, which runs stage_init under its own guard. The
 * caller of stage_init must have installed a driver, and must end with objects_end_init. */
bool stage_open(struct stage *stage, const struct workload *workload, struct error *error);
void stage_init(struct stage *stage, struct error *error);

/* The complaint for an init that makes an operation or, with NULL, reports an event. */
bool stage_refuse_in_init(site_id site, const char *operation, struct error *error);

void stage_close(struct stage *stage);

/* Make `own`, of the solution's own_size, the private struct of the worker that is about to run. */
void stage_enter(const struct stage *stage, void *own);

/* One round of a worker. Before its first, `fresh` has the solution fill in the private struct. */
void stage_round(const struct stage *stage, int worker, int round, bool fresh);

/* In a forked worker, with its driver installed: all of its rounds. The last client to finish then
 * sends the servers home. */
void stage_play(const struct stage *stage, int worker);

#endif
