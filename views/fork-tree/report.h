/* A tree's record, told as text, JSON or DOT. Each also copes with a run that was cut short. */
#ifndef VIEWS_FORK_TREE_REPORT_H
#define VIEWS_FORK_TREE_REPORT_H

#include "model/fork-tree/record.h"

#include <jansson.h>

/* While it runs: the events that led to the newest picture, and that picture. */
void tree_say_picture(const struct tree *tree);

/* On standard error: how to look at the tree while it is held. */
void tree_say_hold(const struct tree *tree, pid_t session, bool after_picture);

/* Afterwards: the events since the last picture, unless `quiet`, and then one line of totals. */
void tree_say_end(const struct tree *tree, bool quiet);

/* Everything that is known of the run. */
json_t *tree_json(const struct tree *tree);

void tree_print_dot(const struct tree *tree);

/* A plain C program that builds the tree. It heeds exit statuses, and no other part of the end. */
void tree_print_code(const struct tree_plan *plan);

/* What the three have in common. */

struct tree_totals {
    int forked, reaped, zombies, orphans;
};

struct tree_totals tree_totals(const struct tree *tree);

/* The name of the process with this pid. One outside the tree is "the supervisor" or "a stranger".
 */
const char *tree_name_of(const struct tree *tree, pid_t pid);

/* A wait status in words. The text lasts until the next call. */
const char *tree_decode(int status);

#endif
