/* Grow a tree of real processes, look at it, and see it reaped. The caller is the supervisor. */
#ifndef PROCS_FORK_TREE_TREE_H
#define PROCS_FORK_TREE_TREE_H

#include "model/fork-tree/record.h"

/* One use of --exit or --kill. */
struct end_option {
    const char *option; /* "exit" or "kill" */
    const char *text;   /* "NAME:STATUS" or "NAME:SIGNAL" */
};

/* Given the plan's `options` and `reaping`, fill in its shape, its ends and its order. */
bool tree_plan_make(struct tree_plan *plan, const struct end_option ends[], size_t end_count,
                    struct error *error);

/* Call interrupt_catch first. Returns whether every process ended as planned. If not, `error` says
 * why, or else `interrupted` does. Either way all have been reaped, and the record can be read
 * for as long as the process lives. */
bool tree_run(struct tree *tree);

#endif
