/* The tree as one JSON value. Times are nanoseconds from the start of the run. */
#include "base/json.h"
#include "base/interrupt.h"
#include "cli/fork-tree/report.h"

#include <sys/wait.h>

static const struct {
    const char *event;
    const char *time;
} keys[TREE_HAPPENINGS] = {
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
static void put_fates(json_t *options, const struct tree_plan *plan, bool kills)
{
    json_t *fates = json_array();

    for (int node = 0; node < plan->shape.count; node++) {
        const struct fate fate = plan->fates[node];
        const int number = kills ? fate.signal : fate.status;
        char text[2 * SHAPE_MAX_NAME] = "";

        if (number == 0)
            continue;
        append(text, sizeof text, "%s:%d", plan->shape.nodes[node].name, number);
        json_add(fates, json_text(text));
    }
    json_put(options, kills ? "kill" : "exit", fates);
}

static json_t *options_json(const struct tree_request *request)
{
    json_t *options = json_object();

    json_put(options, "shape", json_text(request->shape));
    put_size(options, "depth", request->depth);
    put_size(options, "width", request->width);
    put_size(options, "forks", request->forks);
    json_put(options, "reap", json_text(reaping_names[request->plan.reaping]));
    if (request->order)
        json_put(options, "order", json_text(request->order));
    put_fates(options, &request->plan, false);
    put_fates(options, &request->plan, true);
    json_put(options, "hold", json_real(request->hold));
    return options;
}

static json_t *identity_json(const struct tree *tree, int node)
{
    json_t *object = json_object();

    json_put(object, "name", json_text(tree->plan->shape.nodes[node].name));
    put_number(object, "pid", tree->record->lives[node].pid);
    return object;
}

/* What a happening adds to our knowledge of a process. */
static void put_details(json_t *object, const struct life *life, enum happening what)
{
    if (what == TREE_FORKED) {
        put_number(object, "ppid", life->ppid);
    } else if (what == TREE_ADOPTED) {
        put_number(object, "adopted-by", life->adopter);
    } else if (what == TREE_REAPED) {
        if (WIFEXITED(life->status))
            put_number(object, "exit", WEXITSTATUS(life->status));
        else
            put_number(object, "signal", WTERMSIG(life->status));
        put_number(object, "wait-status", life->status);
        put_number(object, "reaped-by", life->reaper);
        if (life->polls_before > 0)
            put_number(object, "empty-polls", life->polls_before);
    }
}

static json_t *process_json(const struct tree *tree, int node)
{
    const struct life *life = &tree->record->lives[node];
    json_t *process = identity_json(tree, node);

    for (enum happening what = TREE_FORKED; what < TREE_HAPPENINGS; what++) {
        if (!record_has(tree->record, node, what))
            continue;
        put_details(process, life, what);
        put_number(process, keys[what].time, life->at[what]);
    }
    put_size(process, "iteration", tree->plan->shape.nodes[node].iteration);
    json_put(process, "zombie", json_boolean(record_has(tree->record, node, TREE_ZOMBIE)));
    json_put(process, "orphan", json_boolean(life->orphan));
    return process;
}

static json_t *processes_json(const struct tree *tree)
{
    json_t *processes = json_array();

    for (int node = 0; node < tree->plan->shape.count; node++)
        if (tree->record->lives[node].pid != 0)
            json_add(processes, process_json(tree, node));
    return processes;
}

static json_t *events_json(const struct tree *tree)
{
    const struct tree_record *record = tree->record;
    json_t *events = json_array();

    for (int i = 0; i < record->event_count; i++) {
        const int node = record->events[i].node;
        const enum happening what = record->events[i].what;

        if (!record_has(record, node, what))
            continue;

        json_t *event = identity_json(tree, node);
        put_number(event, "seq", (long long)json_array_size(events));
        put_number(event, "ns", record->lives[node].at[what]);
        json_put(event, "event", json_text(keys[what].event));
        put_details(event, &record->lives[node], what);
        json_add(events, event);
    }
    return events;
}

static json_t *picture_json(const struct tree *tree, const struct picture *picture)
{
    json_t *object = json_object();
    json_t *processes = json_array();

    for (int node = 0; node < tree->plan->shape.count; node++) {
        const struct sighting *seen = &picture->processes[node];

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

json_t *tree_json(const struct tree_request *request, const struct tree *tree)
{
    json_t *result = json_object();
    json_t *pictures = json_array();

    json_put(result, "command", json_text("fork-tree"));
    json_put(result, "options", options_json(request));
    json_put(result, "verdict", json_text(status_name(tree_status(tree))));
    if (tree->error.kind != ERROR_NONE)
        json_put(result, "error", json_text(tree->error.message));
    if (interrupt_signal())
        put_number(result, "interrupted", interrupt_signal());
    put_number(result, "supervisor", tree->record->supervisor);
    json_put(result, "measures", measures_json(tree));
    json_put(result, "processes", processes_json(tree));
    json_put(result, "events", events_json(tree));
    for (int i = 0; i < tree->picture_count; i++)
        json_add(pictures, picture_json(tree, &tree->pictures[i]));
    json_put(result, "pictures", pictures);
    return result;
}
