/* The program that every process of the tree runs. */
#ifndef PROCS_FORK_TREE_MEMBER_H
#define PROCS_FORK_TREE_MEMBER_H

#include "model/fork-tree/record.h"

/* For the supervisor's new child: be the root, and fork the rest. */
_Noreturn void member_run(const struct tree_plan *plan, struct tree_record *record);

#endif
