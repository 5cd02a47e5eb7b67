/* A tree's record, told as text, JSON or DOT. Each also copes with a run that was cut short. */
#ifndef CLI_FORK_TREE_REPORT_H
#define CLI_FORK_TREE_REPORT_H

#include "base/status.h"
#include "cli/fork-tree/request.h"
#include "procs/fork-tree/tree.h"

#include <jansson.h>

/* While it runs: the events that led to the newest picture, and that picture. */
void tree_say_picture(const struct tree_request *request, const struct tree *tree);

/* Afterwards: the events since the last picture, and then one line of totals. */
void tree_say_events(const struct tree *tree);
void tree_say_summary(const struct tree *tree);

/* Everything that is known of the run. */
json_t *tree_json(const struct tree_request *request, const struct tree *tree);

void tree_print_dot(const struct tree *tree);

/* What the three have in common. */

struct tree_totals {
    int forked, reaped, zombies, orphans;
};

struct tree_totals tree_totals(const struct tree *tree);
enum status tree_status(const struct tree *tree);

/* The name of the process with this pid. One outside the tree is "the supervisor" or "a stranger".
 */
const char *tree_name_of(const struct tree *tree, pid_t pid);

/* A wait status in words. The text lasts until the next call. */
const char *tree_decode(int status);

#endif
