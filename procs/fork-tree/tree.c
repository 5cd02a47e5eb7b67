#include "procs/fork-tree/tree.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "procs/fork-tree/internal.h"
#include "shm/region.h"

#include <errno.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Until it is ready, a process dies with its parent, perhaps before anyone has its pid. */
static bool is_ready_or_lost(const struct tree *tree, int node)
{
    const int parent = tree->plan->shape.nodes[node].parent;

    return tree->record->processes[node].ready || observe_dead(tree, node) ||
           (parent != SHAPE_NONE && observe_dead(tree, parent));
}

static bool grow(struct tree *tree)
{
    const pid_t root = child_fork(&tree->error);

    if (root < 0)
        return false;
    if (root == 0)
        member_run(tree->plan, tree->record);
    tree->record->processes[SHAPE_ROOT].pid = root;

    for (int node = 0; node < tree->plan->shape.count; node++) {
        if (!observe_until(tree, is_ready_or_lost, node, "start"))
            return false;
        if (!tree->record->processes[node].ready)
            return error_failed(&tree->error, "process %s died while the tree was growing",
                                tree->plan->shape.nodes[node].name);
    }
    return true;
}

static bool ended_as_planned(struct tree *tree, int node)
{
    const char *name = tree->plan->shape.nodes[node].name;
    const struct planned_end end = tree->plan->ends[node];
    const int status = tree->record->processes[node].status;

    if (!record_has(tree->record, node, TREE_REAPED))
        return error_failed(&tree->error, "the status of process %s was lost with its parent",
                            name);
    if (WIFSIGNALED(status))
        return WTERMSIG(status) == end.signal ||
               error_failed(&tree->error, "process %s was killed from outside, by %s", name,
                            signal_name(WTERMSIG(status)));
    return (!end.signal && WEXITSTATUS(status) == end.status) ||
           error_failed(&tree->error, "process %s exited with status %d, which was not asked for",
                        name, WEXITSTATUS(status));
}

bool tree_run(struct tree *tree)
{
    struct region region;

    /* Orphans go to the nearest ancestor that has said this, and not to init. */
    if (prctl(PR_SET_CHILD_SUBREAPER, 1) != 0)
        return error_call(&tree->error, "prctl", errno);
    if (!region_create(&region, sizeof *tree->record, &tree->error))
        return false;
    tree->record = region.base;
    tree->record->start = clock_now();
    tree->record->supervisor = getpid();

    bool ok = grow(tree) && observe_picture(tree) && ending_run(tree);
    for (int node = 0; ok && node < tree->plan->shape.count; node++)
        ok = ended_as_planned(tree, node);
    if (!ok)
        ending_force(tree);

    /* Ctrl-C reaches the whole tree, and those deaths are no fault. */
    tree->interrupted = interrupt_signal();
    if (tree->interrupted)
        tree->error = (struct error){0};
    return ok;
}
