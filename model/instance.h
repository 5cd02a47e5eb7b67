/* One instance of a workload: its shared objects, and what a solution's functions can
 * ask for besides (the sizes, the private struct, whether it is closing time). */
#ifndef MODEL_INSTANCE_H
#define MODEL_INSTANCE_H

#include "model/workload.h"

struct instance {
    const struct workload *workload;
    struct objects objects;
    struct region plain; /* the problem's plain memory, on real processes only */
    struct region clients_left;
};

/* Optional, for whoever loads solutions from files. */
struct instance_hooks {
    void (*before_init)(const struct instance *instance);
    void (*before_run)(const struct instance *instance); /* in each forked worker */
};

extern struct instance_hooks instance_hooks;

/* Make an instance for real processes: run the init functions, and create the POSIX objects that
 * they ask for. */
bool instance_build(struct instance *instance, const struct workload *workload,
                    struct error *error);

/* The first two parts of that, for the explorer, which runs instance_init under its own guard. The
 * caller of instance_init must have installed a driver, and must end with objects_end_init. */
bool instance_open(struct instance *instance, const struct workload *workload, struct error *error);
void instance_init(struct instance *instance, struct error *error);

/* The complaint for an init that makes an operation or, with NULL, reports an event. */
bool instance_refuse_in_init(site_id site, const char *operation, struct error *error);

void instance_close(struct instance *instance);

/* One more word that is private to each worker, for the problem's own use. It starts as 0. A global
 * would not do, since under `check` all of the workers share one process. */
extern int *problem_private;

/* Make `own`, of the solution's own_size, the private struct of the worker that is about to run. */
void instance_enter(const struct instance *instance, void *own);

/* One round of a worker. Before its first, `fresh` has the solution fill in the private struct. */
void instance_round(const struct instance *instance, int worker, int round, bool fresh);

/* In a forked worker, with its driver installed: all of its rounds. The last client to finish then
 * sends the servers home. */
void instance_run(const struct instance *instance, int worker);

#endif
