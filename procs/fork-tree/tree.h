/* Grow a tree of real processes, look at it, and see it reaped. The caller is the supervisor. */
#ifndef PROCS_FORK_TREE_TREE_H
#define PROCS_FORK_TREE_TREE_H

#include "model/fork-tree/record.h"

/* Call interrupt_catch first. Returns whether every process ended as planned. If not, `error` says
 * why, or else `interrupted` does. Either way all have been reaped, and the record can be read.
 */
bool tree_run(struct tree *tree);

void tree_destroy(struct tree *tree);

#endif
