/* The end of a tree. The supervisor lets one process end at a time, so that every run tells the
 * same story. What the kernel then does about it is observed. */
#include "base/child.h"
#include "base/clock.h"
#include "procs/fork-tree/internal.h"
#include "shm/futex.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>

static const struct shape_node *node_of(const struct tree *tree, int node)
{
    return &tree->plan->shape.nodes[node];
}

static bool allow(struct tree *tree, int node, enum tree_phase phase)
{
    atomic_int *word = &tree->record->processes[node].phase;

    *word = (int)phase;
    return futex_wake(word, 1) || error_call(&tree->error, "futex", errno);
}

static bool is_collecting(const struct tree *tree, int node)
{
    return node != SHAPE_NONE && tree->record->processes[node].phase == TREE_PHASE_COLLECT &&
           !observe_dead(tree, node);
}

static bool is_collected(const struct tree *tree, int node)
{
    return record_has(tree->record, node, TREE_REAPED) ||
           !is_collecting(tree, node_of(tree, node)->parent);
}

static bool was_polled_for(const struct tree *tree, int node)
{
    const int parent = node_of(tree, node)->parent;

    return is_collected(tree, node) || tree->record->processes[parent].empty_polls > 0;
}

/* Wait until a parent has reaped every child that it can for now. */
static bool let_collect(struct tree *tree, int parent)
{
    const struct tree_plan *plan = tree->plan;

    for (int i = 0; parent != SHAPE_NONE && i < plan->shape.count; i++) {
        const int child = plan->order[i];

        if (node_of(tree, child)->parent != parent)
            continue;
        if (record_has(tree->record, child, TREE_ENDED)) {
            if (!observe_until(tree, is_collected, child, "get reaped"))
                return false;
        } else if (plan->reaping == REAP_WAITPID) {
            break; /* the parent is blocked on this one, whoever else has ended */
        }
    }
    return true;
}

/* Ask /proc what became of a dead process's children. Sets `orphans` if any is alive. */
static bool note_adoptions(struct tree *tree, int dead, bool *orphans)
{
    struct tree_record *record = tree->record;

    for (int child = node_of(tree, dead)->eldest; child != SHAPE_NONE;
         child = node_of(tree, child)->younger) {
        struct process_record *entry = &record->processes[child];

        if (record_has(record, child, TREE_REAPED) || record_has(record, child, TREE_ADOPTED))
            continue;
        if (!observe_parent(tree, child, &entry->adopter))
            return false;
        entry->orphan = !observe_dead(tree, child);
        *orphans |= entry->orphan;
        record_note(record, child, TREE_ADOPTED);
    }
    return true;
}

static bool is_ours(const struct tree *tree, int node)
{
    return node == SHAPE_ROOT || record_has(tree->record, node, TREE_ADOPTED);
}

/* The supervisor's own duty, as init's would be. */
static bool reap_ours(struct tree *tree)
{
    struct tree_record *record = tree->record;

    for (int node = 0; node < tree->plan->shape.count; node++) {
        int status;

        if (!is_ours(tree, node) || !record_has(record, node, TREE_ENDED) ||
            record_has(record, node, TREE_REAPED))
            continue;
        if (child_wait(record->processes[node].pid, &status, 0) < 0)
            return error_call(&tree->error, "waitpid", errno);
        record_reaping(record, node, status);
    }
    return true;
}

static bool follow_outside_kills(struct tree *tree);

/* See what follows from a death. A second call for the same one finds nothing new. */
static bool follow_death(struct tree *tree, int node)
{
    struct tree_record *record = tree->record;
    const int parent = node_of(tree, node)->parent;
    bool orphans = false;

    record_note(record, node, TREE_ENDED);
    if (!note_adoptions(tree, node, &orphans) ||
        (!plan_leaves_orphans(tree->plan, node) && !let_collect(tree, parent)))
        return false;
    if (!is_ours(tree, node) && !record_has(record, node, TREE_REAPED) &&
        process_state(record->processes[node].pid) == 'Z')
        record_note(record, node, TREE_ZOMBIE);

    const bool draws = orphans && tree->picture_count == PICTURE_ORPHANS;
    return (!draws || observe_picture(tree)) && allow(tree, node, TREE_PHASE_SEEN_DEAD) &&
           reap_ours(tree) && (!draws || follow_outside_kills(tree)) && let_collect(tree, parent);
}

/* While the tree was held, a student may have killed any of them. */
static bool follow_outside_kills(struct tree *tree)
{
    for (int node = 0; node < tree->plan->shape.count; node++)
        if (observe_dead(tree, node) && !follow_death(tree, node))
            return false;
    return true;
}

static bool end(struct tree *tree, int node)
{
    if (tree->plan->reaping == REAP_NOHANG &&
        !observe_until(tree, was_polled_for, node, "get polled for"))
        return false;
    return allow(tree, node, TREE_PHASE_END) && observe_until(tree, observe_dead, node, "end") &&
           follow_death(tree, node);
}

/* Children end from the youngest to the eldest, which sets wait's order apart from waitpid's. They
 * go before their parent, unless it is killed. */
static bool end_family(struct tree *tree, int node)
{
    const bool killed = tree->plan->ends[node].signal != 0;

    if (killed ? !end(tree, node)
               : !(allow(tree, node, TREE_PHASE_COLLECT) && let_collect(tree, node)))
        return false;
    for (int child = node_of(tree, node)->youngest; child != SHAPE_NONE;
         child = node_of(tree, child)->older)
        if (!end_family(tree, child))
            return false;
    return killed || end(tree, node);
}

/* Leaves end first and become zombies. The rest end from the root down and leave orphans. The
 * root's eldest child is always among the rest, so that even a fan has an orphan. */
static bool end_uncollected(struct tree *tree)
{
    const int count = tree->plan->shape.count;
    const int survivor = node_of(tree, SHAPE_ROOT)->eldest;

    for (int node = 0; node < count; node++)
        if (node_of(tree, node)->eldest == SHAPE_NONE && node != survivor && !end(tree, node))
            return false;
    for (int node = 0; node < count; node++)
        if (!end(tree, node))
            return false;
    return true;
}

bool ending_run(struct tree *tree)
{
    if (!follow_outside_kills(tree))
        return false;
    return tree->plan->reaping == REAP_NONE ? end_uncollected(tree) : end_family(tree, SHAPE_ROOT);
}

/* From the root down, so that each is the supervisor's own child when its turn comes. Nobody else
 * can reap it then, and its pid cannot pass to another process before the kill. */
static void kill_the_known(struct tree *tree)
{
    struct tree_record *record = tree->record;

    for (int node = 0; node < tree->plan->shape.count; node++) {
        const pid_t pid = record->processes[node].pid;
        int status;

        if (pid == 0 || record_has(record, node, TREE_REAPED))
            continue;

        pid_t ended = child_wait(pid, &status, WNOHANG);
        if (ended == 0 && kill(pid, SIGKILL) == 0)
            ended = child_wait(pid, &status, 0);
        if (ended == pid)
            record_reaping(record, node, status);
    }
}

void ending_force(struct tree *tree)
{
    int64_t delay = 0;
    pid_t pid;
    int status;

    kill_the_known(tree);

    /* A parent that was killed inside fork leaves a child that the record may not know. That child
     * dies by itself. The deadline is for children that we had before the tree. */
    const int64_t deadline = clock_now() + 2 * SECOND;
    while ((pid = child_wait(-1, &status, WNOHANG)) >= 0 && clock_now() < deadline) {
        const int node = record_find(tree->record, pid);

        if (node != SHAPE_NONE)
            record_reaping(tree->record, node, status);
        if (pid == 0)
            sleep_longer(&delay);
        kill_the_known(tree);
    }
}
