#include "model/fork-tree/record.h"

#include "base/clock.h"

#include <unistd.h>

const char *const reaping_names[] = {"wait", "waitpid", "nohang", "none", NULL};

bool plan_leaves_orphans(const struct tree_plan *plan, int node)
{
    return plan->ends[node].signal && plan->shape.nodes[node].eldest != SHAPE_NONE;
}

int64_t record_now(const struct tree_record *record)
{
    const int64_t now = clock_now() - record->start;

    return now > 0 ? now : 1;
}

void record_note(struct tree_record *record, int node, enum tree_event_kind what)
{
    struct process_record *entry = &record->processes[node];

    if (atomic_exchange(&entry->claimed[what], true))
        return;

    struct tree_event *event = &record->events[record->event_count++];
    event->node = node;
    event->what = what;

    /* Last, because the supervisor waits for this before it starts the next event. */
    entry->at[what] = record_now(record);
}

void record_reaping(struct tree_record *record, int node, int status)
{
    record->processes[node].reaper = getpid();
    record->processes[node].status = status;
    record_note(record, node, TREE_ENDED); /* one that was killed from outside could not say so */
    record_note(record, node, TREE_REAPED);
}

bool record_has(const struct tree_record *record, int node, enum tree_event_kind what)
{
    return record->processes[node].at[what] != 0;
}

int record_find(const struct tree_record *record, pid_t pid)
{
    for (int node = 0; pid > 0 && node < SHAPE_MAX_PROCESSES; node++)
        if (record->processes[node].pid == pid)
            return node;
    return SHAPE_NONE;
}

enum status tree_status(const struct tree *tree)
{
    if (tree->timed_out || tree->interrupted)
        return STATUS_INCONCLUSIVE;
    return tree->error.kind == ERROR_NONE ? STATUS_OK : status_of_error(&tree->error);
}
