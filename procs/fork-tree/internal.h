/* What tree.c uses to run a tree. A function that returns false means that the run must stop. */
#ifndef PROCS_FORK_TREE_INTERNAL_H
#define PROCS_FORK_TREE_INTERNAL_H

#include "model/fork-tree/record.h"

/* For the supervisor's new child: be the root, and fork the rest. */
_Noreturn void member_run(const struct tree_plan *plan, struct tree_record *record);

/* A zombie, or reaped already. */
bool observe_dead(const struct tree *tree, int node);

bool observe_parent(struct tree *tree, int node, pid_t *ppid);

/* Sleep between two looks at something: briefly at first, and longer each time. Start at 0. */
void sleep_longer(int64_t *delay);

/* Look again and again until a condition holds of a node. `doing` is for the message if it never
 * does, as in "end". */
typedef bool tree_condition(const struct tree *tree, int node);
bool observe_until(struct tree *tree, tree_condition *holds, int node, const char *doing);

/* Take the next picture, show it, and hold the tree still for as long as the plan says. */
bool observe_picture(struct tree *tree);

/* For a tree that is fully grown. */
bool ending_run(struct tree *tree);

/* Kill and reap whatever is left, at any moment. */
void ending_force(struct tree *tree);

#endif
