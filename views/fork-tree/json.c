/* The tree as one JSON value. Times are nanoseconds from the start of the run. */
#include "base/json.h"
#include "views/fork-tree/report.h"

#include <sys/wait.h>

static const struct {
    const char *event;
    const char *time;
} keys[TREE_EVENT_KINDS] = {
    [TREE_FORKED] = {"fork", "forked-ns"},   [TREE_ENDED] = {"end", "ended-ns"},
    [TREE_ZOMBIE] = {"zombie", "zombie-ns"}, [TREE_ADOPTED] = {"adopt", "adopted-ns"},
    [TREE_REAPED] = {"reap", "reaped-ns"},
};

static void put_number(json_t *object, const char *key, long long number)
{
    json_put(object, key, json_integer(number));
}

static json_t *size_json(int size)
{
    return size == SHAPE_NONE ? NULL : json_integer(size);
}

static json_t *options_json(const struct tree_plan *plan)
{
    const struct tree_options *given = &plan->options;
    json_t *exits = json_array(), *kills = json_array();

    for (int node = 0; node < plan->shape.count; node++) {
        const struct planned_end end = plan->ends[node];

        if (end.signal || end.status)
            json_add(end.signal ? kills : exits,
                     json_sprintf("%s:%d", plan->shape.nodes[node].name,
                                  end.signal ? end.signal : end.status));
    }
    return json_pack("{s:o, s:o*, s:o*, s:o*, s:s, s:o*, s:o, s:o, s:f}", "shape",
                     json_text(given->shape), "depth", size_json(given->depth), "width",
                     size_json(given->width), "forks", size_json(given->forks), "reap",
                     reaping_names[plan->reaping], "order",
                     given->order ? json_text(given->order) : NULL, "exit", exits, "kill", kills,
                     "hold", given->hold);
}

static json_t *identity_json(const struct tree *tree, int node)
{
    return json_pack("{s:s, s:i}", "name", tree->plan->shape.nodes[node].name, "pid",
                     tree->record->processes[node].pid);
}

/* What an event adds to our knowledge of a process. */
static void put_details(json_t *object, const struct process_record *entry,
                        enum tree_event_kind what)
{
    if (what == TREE_FORKED) {
        put_number(object, "ppid", entry->ppid);
    } else if (what == TREE_ADOPTED) {
        put_number(object, "adopted-by", entry->adopter);
    } else if (what == TREE_REAPED) {
        if (WIFEXITED(entry->status))
            put_number(object, "exit", WEXITSTATUS(entry->status));
        else
            put_number(object, "signal", WTERMSIG(entry->status));
        put_number(object, "wait-status", entry->status);
        put_number(object, "reaped-by", entry->reaper);
        if (entry->polls_before > 0)
            put_number(object, "empty-polls", entry->polls_before);
    }
}

static json_t *process_json(const struct tree *tree, int node)
{
    const struct process_record *entry = &tree->record->processes[node];
    json_t *process = identity_json(tree, node);

    for (enum tree_event_kind what = TREE_FORKED; what < TREE_EVENT_KINDS; what++) {
        if (!record_has(tree->record, node, what))
            continue;
        put_details(process, entry, what);
        put_number(process, keys[what].time, entry->at[what]);
    }
    if (tree->plan->shape.nodes[node].iteration != SHAPE_NONE)
        put_number(process, "iteration", tree->plan->shape.nodes[node].iteration);
    json_put(process, "zombie", json_boolean(record_has(tree->record, node, TREE_ZOMBIE)));
    json_put(process, "orphan", json_boolean(entry->orphan));
    return process;
}

static json_t *events_json(const struct tree *tree)
{
    const struct tree_record *record = tree->record;
    json_t *events = json_array();

    for (int i = 0; i < record->event_count; i++) {
        const int node = record->events[i].node;
        const enum tree_event_kind what = record->events[i].what;

        if (!record_has(record, node, what))
            continue;

        json_t *event = identity_json(tree, node);
        put_number(event, "seq", (long long)json_array_size(events));
        put_number(event, "ns", record->processes[node].at[what]);
        json_put(event, "event", json_text(keys[what].event));
        put_details(event, &record->processes[node], what);
        json_add(events, event);
    }
    return events;
}

static json_t *picture_json(const struct tree *tree, const struct picture *picture)
{
    json_t *processes = json_array();

    for (int node = 0; node < tree->plan->shape.count; node++) {
        const struct proc_entry *seen = &picture->processes[node];

        if (!seen->state)
            continue;

        json_t *process = identity_json(tree, node);
        put_number(process, "ppid", seen->ppid);
        json_put(process, "state", json_text((const char[]){seen->state, '\0'}));
        json_add(processes, process);
    }
    return json_pack("{s:I, s:o}", "ns", (json_int_t)picture->at, "processes", processes);
}

json_t *tree_json(const struct tree *tree)
{
    const struct tree_totals totals = tree_totals(tree);
    json_t *processes = json_array(), *pictures = json_array();

    for (int node = 0; node < tree->plan->shape.count; node++)
        if (tree->record->processes[node].pid != 0)
            json_add(processes, process_json(tree, node));
    for (int i = 0; i < tree->picture_count; i++)
        json_add(pictures, picture_json(tree, &tree->pictures[i]));
    return json_pack("{s:s, s:o, s:s, s:o*, s:o*, s:i, s:{s:i, s:i, s:i, s:i}, s:o, s:o, s:o}",
                     "command", "fork-tree", "options", options_json(tree->plan), "verdict",
                     status_name(tree_status(tree)), "error",
                     tree->error.kind != ERROR_NONE ? json_text(tree->error.message) : NULL,
                     "interrupted", tree->interrupted ? json_integer(tree->interrupted) : NULL,
                     "supervisor", tree->record->supervisor, "measures", "forked", totals.forked,
                     "reaped", totals.reaped, "zombies", totals.zombies, "orphans", totals.orphans,
                     "processes", processes, "events", events_json(tree), "pictures", pictures);
}
