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

static void put_size(json_t *object, const char *key, int size)
{
    if (size != SHAPE_NONE)
        put_number(object, key, size);
}

/* What each --kill, or else each --exit, asked for. */
static void put_ends(json_t *options, const struct tree_plan *plan, bool kills)
{
    json_t *ends = json_array();

    for (int node = 0; node < plan->shape.count; node++) {
        const struct planned_end end = plan->ends[node];
        const int number = kills ? end.signal : end.status;
        char text[2 * SHAPE_MAX_NAME] = "";

        if (number == 0)
            continue;
        append(text, sizeof text, "%s:%d", plan->shape.nodes[node].name, number);
        json_add(ends, json_text(text));
    }
    json_put(options, kills ? "kill" : "exit", ends);
}

static json_t *options_json(const struct tree_plan *plan)
{
    json_t *options = json_object();

    json_put(options, "shape", json_text(plan->options.shape));
    put_size(options, "depth", plan->options.depth);
    put_size(options, "width", plan->options.width);
    put_size(options, "forks", plan->options.forks);
    json_put(options, "reap", json_text(reaping_names[plan->reaping]));
    if (plan->options.order)
        json_put(options, "order", json_text(plan->options.order));
    put_ends(options, plan, false);
    put_ends(options, plan, true);
    json_put(options, "hold", json_real(plan->options.hold));
    return options;
}

static json_t *identity_json(const struct tree *tree, int node)
{
    json_t *object = json_object();

    json_put(object, "name", json_text(tree->plan->shape.nodes[node].name));
    put_number(object, "pid", tree->record->processes[node].pid);
    return object;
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
    put_size(process, "iteration", tree->plan->shape.nodes[node].iteration);
    json_put(process, "zombie", json_boolean(record_has(tree->record, node, TREE_ZOMBIE)));
    json_put(process, "orphan", json_boolean(entry->orphan));
    return process;
}

static json_t *processes_json(const struct tree *tree)
{
    json_t *processes = json_array();

    for (int node = 0; node < tree->plan->shape.count; node++)
        if (tree->record->processes[node].pid != 0)
            json_add(processes, process_json(tree, node));
    return processes;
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
    json_t *object = json_object();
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
    put_number(object, "ns", picture->at);
    json_put(object, "processes", processes);
    return object;
}

static json_t *measures_json(const struct tree *tree)
{
    const struct tree_totals totals = tree_totals(tree);
    json_t *measures = json_object();

    put_number(measures, "forked", totals.forked);
    put_number(measures, "reaped", totals.reaped);
    put_number(measures, "zombies", totals.zombies);
    put_number(measures, "orphans", totals.orphans);
    return measures;
}

json_t *tree_json(const struct tree *tree)
{
    json_t *result = json_object();
    json_t *pictures = json_array();

    json_put(result, "command", json_text("fork-tree"));
    json_put(result, "options", options_json(tree->plan));
    json_put(result, "verdict", json_text(status_name(tree_status(tree))));
    if (tree->error.kind != ERROR_NONE)
        json_put(result, "error", json_text(tree->error.message));
    if (tree->interrupted)
        put_number(result, "interrupted", tree->interrupted);
    put_number(result, "supervisor", tree->record->supervisor);
    json_put(result, "measures", measures_json(tree));
    json_put(result, "processes", processes_json(tree));
    json_put(result, "events", events_json(tree));
    for (int i = 0; i < tree->picture_count; i++)
        json_add(pictures, picture_json(tree, &tree->pictures[i]));
    json_put(result, "pictures", pictures);
    return result;
}
