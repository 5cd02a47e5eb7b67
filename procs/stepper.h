/* A stepped run: the same processes and region as a free run, let through one operation at a time.
 * Move them through `walk`. Each real call's result is compared with the model's. */
#ifndef PROCS_STEPPER_H
#define PROCS_STEPPER_H

#include "procs/process-tree.h"
#include "procs/stepped-worker.h"

struct stepper {
    struct instance instance;
    struct process_tree tree;
    struct region mailboxes;
    struct walk walk;
    double timeout; /* seconds that a worker may take over one step */
    bool timed_out;
    int64_t started;
};

/* Whatever it returns, end with stepper_close. The stepper must stay where it is until then. */
bool stepper_start(struct stepper *stepper, const struct workload *workload, struct rules rules,
                   double timeout, struct listener listener, struct error *error);

/* Stop and reap the workers. The walk and the process tree can still be read. */
void stepper_stop(struct stepper *stepper);
void stepper_close(struct stepper *stepper);

#endif
