/* The worker's side of a stepped run. At each operation it stops, and does as the stepper says. */
#ifndef PROCS_STEPPED_WORKER_H
#define PROCS_STEPPED_WORKER_H

#include "model/instance.h"
#include "model/walk.h"

enum mailbox_holder {
    HOLDER_WORKER,
    HOLDER_STEPPER,
};

/* One for each worker. Only its holder may touch the rest, and then hands it over. */
struct mailbox {
    atomic_int holder; /* a futex */
    struct op call;    /* to make; with LAB_OP_NONE, return `result` from the pending operation */
    int result;
    struct turn turn;
};

void stepped_worker_run(const struct instance *instance, struct mailbox *mailbox, int worker);

#endif
