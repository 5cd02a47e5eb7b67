/* From the options of fork-tree to a plan. */
#ifndef PROCS_FORK_TREE_PLAN_H
#define PROCS_FORK_TREE_PLAN_H

#include "model/fork-tree/record.h"

/* One use of --exit or --kill. */
struct end_option {
    const char *option; /* "exit" or "kill" */
    const char *text;   /* "NAME:STATUS" or "NAME:SIGNAL" */
};

/* Given the plan's `options` and `reaping`, fill in its shape, its ends and its order. This dies of
 * bad input. */
void tree_plan_make(struct tree_plan *plan, const struct end_option ends[], size_t end_count);

#endif
