/* How the supervisor follows the tree. It cannot wait for processes that are not its children, so
 * it reads /proc and the record. */
#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "procs/fork-tree/internal.h"

#include <errno.h>
#include <signal.h>

/* 0 if it has yet to be forked, or has been reaped: by then its pid may be someone else's. */
static char state_of(const struct tree *tree, int node)
{
    const pid_t pid = tree->record->processes[node].pid;

    if (pid == 0 || record_has(tree->record, node, TREE_REAPED))
        return 0;
    return process_state(pid);
}

bool observe_dead(const struct tree *tree, int node)
{
    const pid_t pid = tree->record->processes[node].pid;

    if (pid == 0)
        return false;
    if (record_has(tree->record, node, TREE_REAPED))
        return true;

    /* That /proc cannot be read proves nothing by itself: we may be short of descriptors. */
    const char state = process_state(pid);
    return state == 'Z' || (state == 0 && kill(pid, 0) != 0 && errno == ESRCH);
}

bool observe_parent(struct tree *tree, int node, pid_t *ppid)
{
    *ppid = (pid_t)process_status_number(tree->record->processes[node].pid, "PPid:", &tree->error);
    return *ppid >= 0;
}

void sleep_longer(int64_t *delay)
{
    if (*delay < 20 * MILLISECOND)
        *delay += *delay / 2 + 20 * MICROSECOND;
    clock_sleep(*delay);
}

static bool may_go_on(struct tree *tree)
{
    if (tree->record->failed)
        return error_failed(&tree->error, "%s", tree->record->failure.message);
    return !interrupt_signal();
}

/* A student may have stopped any of them from another terminal, and the rest would wait for it. */
static void continue_the_stopped(const struct tree *tree)
{
    for (int node = 0; node < tree->plan->shape.count; node++)
        if (state_of(tree, node) == 'T')
            (void)kill(tree->record->processes[node].pid, SIGCONT); /* if not, the timeout comes */
}

bool observe_until(struct tree *tree, tree_condition *holds, int node, const char *doing)
{
    int64_t delay = 0;

    /* Adding up the delays, and not reading the clock, leaves out time spent under Ctrl-Z. */
    for (int64_t waited = 0; !holds(tree, node); waited += delay) {
        if (!may_go_on(tree))
            return false;
        if (waited > tree->plan->timeout) {
            tree->timed_out = true;
            return error_failed(&tree->error,
                                "process %s did not %s in time; raise --timeout if the machine is "
                                "busy or a debugger is attached",
                                tree->plan->shape.nodes[node].name, doing);
        }
        if (waited > 100 * MILLISECOND)
            continue_the_stopped(tree);
        sleep_longer(&delay);
    }
    return may_go_on(tree);
}

static bool is_not_running(const struct tree *tree, int node)
{
    const char state = state_of(tree, node);

    return state != 'R' && state != 'D';
}

static bool read_proc(struct tree *tree, int node, struct proc_entry *seen)
{
    if (record_has(tree->record, node, TREE_REAPED))
        return true;
    if (!observe_until(tree, is_not_running, node, "come to rest") ||
        !observe_parent(tree, node, &seen->ppid))
        return false;
    seen->state = state_of(tree, node);
    if (seen->state == 'Z') {
        record_note(tree->record, node, TREE_ENDED);
        record_note(tree->record, node, TREE_ZOMBIE);
    }
    return seen->state || error_failed(&tree->error, "cannot read the state of %s from /proc",
                                       tree->plan->shape.nodes[node].name);
}

bool observe_picture(struct tree *tree)
{
    struct picture *picture = &tree->pictures[tree->picture_count];

    for (int node = 0; node < tree->plan->shape.count; node++)
        if (!read_proc(tree, node, &picture->processes[node]))
            return false;
    picture->at = record_now(tree->record);
    picture->event_count = tree->record->event_count;
    tree->picture_count++;
    if (tree->on_picture)
        tree->on_picture(tree);

    const int64_t until = clock_now() + (int64_t)(tree->plan->options.hold * SECOND);
    for (int64_t delay = 0; may_go_on(tree) && clock_now() < until;)
        sleep_longer(&delay);
    return may_go_on(tree);
}
