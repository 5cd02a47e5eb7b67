#include "procs/fork-tree/record.h"

#include "base/clock.h"

#include <unistd.h>

int64_t record_now(const struct tree_record *record)
{
    const int64_t now = clock_now() - record->start;

    return now > 0 ? now : 1;
}

void record_note(struct tree_record *record, int node, enum happening what)
{
    struct life *life = &record->lives[node];

    if (atomic_exchange(&life->claimed[what], true))
        return;

    struct tree_event *event = &record->events[record->event_count++];
    event->node = node;
    event->what = what;

    /* Last, because the supervisor takes this as its leave to start the next event. */
    life->at[what] = record_now(record);
}

void record_reaping(struct tree_record *record, int node, int status)
{
    record->lives[node].reaper = getpid();
    record->lives[node].status = status;
    record_note(record, node, TREE_ENDED); /* one that was killed from outside could not say so */
    record_note(record, node, TREE_REAPED);
}

bool record_has(const struct tree_record *record, int node, enum happening what)
{
    return record->lives[node].at[what] != 0;
}

int record_find(const struct tree_record *record, pid_t pid)
{
    for (int node = 0; pid > 0 && node < SHAPE_MAX_PROCESSES; node++)
        if (record->lives[node].pid == pid)
            return node;
    return SHAPE_NONE;
}
