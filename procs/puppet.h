/* The worker's side of a stepped run. At each operation it stops, and does as the stepper says. */
#ifndef PROCS_PUPPET_H
#define PROCS_PUPPET_H

#include "procs/stage.h"
#include "procs/walk.h"

enum floor {
    FLOOR_WORKER,
    FLOOR_STEPPER,
};

/* One for each worker. Whoever has the floor may touch the rest, and then yields it. */
struct mailbox {
    atomic_int floor; /* a futex */
    struct op call;   /* to make; with LAB_OP_NONE, return `result` from the pending operation */
    int result;
    struct turn turn;
};

void puppet_play(const struct stage *stage, struct mailbox *mailbox, int worker);

/* For drivers that collect a turn's events. It refuses a solution that reports too many. */
void turn_add_event(struct turn *turn, const struct event *event, int worker);

#endif
