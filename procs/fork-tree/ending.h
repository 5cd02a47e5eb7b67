/* The end of a tree. The supervisor lets one process end at a time, so that every run tells the
 * same story. What the kernel then does about it is observed. */
#ifndef PROCS_FORK_TREE_ENDING_H
#define PROCS_FORK_TREE_ENDING_H

#include "model/fork-tree/record.h"

/* For a tree that stands whole. Returns false if the run must stop. */
bool ending_run(struct tree *tree);

/* Kill and reap whatever is left, at any moment. */
void ending_force(struct tree *tree);

#endif
