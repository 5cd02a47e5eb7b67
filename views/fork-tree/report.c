#include "views/fork-tree/report.h"

#include "base/child.h"

#include <stdio.h>
#include <sys/wait.h>

struct tree_totals tree_totals(const struct tree *tree)
{
    struct tree_totals totals = {0};

    for (int node = 0; node < tree->plan->shape.count; node++) {
        totals.forked += tree->record->processes[node].pid != 0;
        totals.reaped += record_has(tree->record, node, TREE_REAPED);
        totals.zombies += record_has(tree->record, node, TREE_ZOMBIE);
        totals.orphans += tree->record->processes[node].orphan;
    }
    return totals;
}

const char *tree_name_of(const struct tree *tree, pid_t pid)
{
    const int node = record_find(tree->record, pid);

    if (node != SHAPE_NONE)
        return tree->plan->shape.nodes[node].name;
    return pid == tree->record->supervisor ? "the supervisor" : "a stranger";
}

const char *tree_decode(int status)
{
    static char text[64];

    if (WIFEXITED(status))
        snprintf(text, sizeof text, "exited with status %d", WEXITSTATUS(status));
    else if (WTERMSIG(status) >= SIGRTMIN)
        snprintf(text, sizeof text, "killed by signal %d", WTERMSIG(status));
    else
        snprintf(text, sizeof text, "killed by signal %d (%s)%s", WTERMSIG(status),
                 signal_name(WTERMSIG(status)), WCOREDUMP(status) ? ", core dumped" : "");
    return text;
}
