#include "views/html/report-page.h"

#include "base/shell.h"
#include "views/html/recording.h"
#include "views/html/scene.h"
#include "views/report.h"

#include <stdlib.h>

enum {
    MOST_FILES = 64
};

/* The source files that a story quotes. */
struct files {
    const char *texts[MOST_FILES];
    json_t *json;
};

/* A file's place in the list, to which it is added if it is new; -1 if we do not have its text. */
static int file_index(struct files *files, const struct location *location)
{
    const int count = (int)json_array_size(files->json);

    for (int i = 0; i < count; i++)
        if (files->texts[i] == location->text)
            return i;
    if (!location->text || count == MOST_FILES)
        return -1;
    files->texts[count] = location->text;
    json_add(files->json, json_pack("{s:o, s:o}", "name", json_text(location->file), "text",
                                    json_text(location->text)));
    return count;
}

/* The main file comes first, even if no step is in it. */
static struct files files_from(const struct location *source)
{
    struct files files = {.json = json_array()};

    file_index(&files, source);
    return files;
}

static json_t *place_json(struct files *files, const struct location *location)
{
    const int file = file_index(files, location);

    return file < 0 ? NULL : json_pack("{s:i, s:i}", "file", file, "line", location->line);
}

static json_t *step_json(struct files *files, const struct story_step *step)
{
    json_t *events = json_array();

    for (size_t i = 0; i < step->event_count; i++)
        json_add(events, json_text(step->events[i].text));
    return json_pack("{s:i, s:s, s:o, s:o, s:i, s:i, s:o*}", "worker", step->task, "move",
                     step->move, "text", json_text(step->text), "events", events, "object",
                     step->variable, "broken", (int)step->broken, "place",
                     place_json(files, &step->location));
}

static json_t *task_states_json(struct files *files, const struct task_state tasks[], size_t count)
{
    json_t *all = json_array();

    for (const struct task_state *task = tasks; task < tasks + count; task++) {
        char *text = must_format("%s%s%s", task->doing, task->holds ? "; holds " : "",
                                 task->holds ? task->holds : "");

        json_add(all, json_pack("{s:i, s:o*, s:b, s:o, s:o*, s:o*}", "phase", (int)task->phase,
                                "absent", task->presence == PRESENCE_HERE ? NULL : json_true(),
                                "stuck", task->stuck, "text", json_text(text), "delayed",
                                task->delayed ? json_text(task->delayed) : NULL, "next",
                                place_json(files, &task->location)));
        free(text);
    }
    return all;
}

static json_t *values_json(const struct story *story, const struct snapshot *snapshot)
{
    json_t *values = json_array();

    for (size_t i = 0; i < story->variable_count; i++)
        json_add(values, json_text(snapshot->variables[i].detail));
    return values;
}

static json_t *states_json(struct files *files, struct value_set *parts, const struct story *story)
{
    json_t *states = json_array(), *frame = NULL, *variables = NULL, *tasks = NULL;

    for (size_t at = 0; at < story->snapshot_count; at++) {
        const struct snapshot *snapshot = &story->snapshots[at];
        json_t *state = json_object();

        /* Only at the end is a spinner that is stuck told from one that may yet go on. */
        const struct task_state *now = at == story->length ? story->end.tasks : snapshot->tasks;

        if (at > 0)
            json_put(state, "step", step_json(files, &story->steps[at - 1]));
        json_put(state, "frame", changes_since(&frame, scene_json(parts, snapshot->scene)));
        json_put(state, "variables", changes_since(&variables, values_json(story, snapshot)));
        json_put(state, "workers",
                 changes_since(&tasks, task_states_json(files, now, story->task_count)));
        json_add(states, state);
    }
    json_decref(frame);
    json_decref(variables);
    json_decref(tasks);
    return states;
}

static json_t *task_names_json(const struct story *story)
{
    json_t *names = json_array();

    for (size_t i = 0; i < story->task_count; i++)
        json_add(names, json_text(story->tasks[i].name));
    return names;
}

static json_t *variable_names_json(const struct story *story)
{
    json_t *names = json_array();

    for (size_t i = 0; i < story->variable_count; i++)
        json_add(names, json_text(story->variables[i]));
    return names;
}

static json_t *story_json(const struct story *story)
{
    struct files files = files_from(&story->source);
    struct value_set parts = value_set_open();
    json_t *names = variable_names_json(story), *states = states_json(&files, &parts, story);

    return json_pack("{s:o, s:I, s:o, s:o, s:o, s:I, s:o*}", "files", files.json, "leftOut",
                     (json_int_t)story->left_out, "parts", value_set_close(&parts), "states",
                     states, "variables", names, "length", (json_int_t)story->length, "loopStart",
                     story->loops ? json_integer((json_int_t)story->loop_start) : NULL);
}

static json_t *with_fault(json_t *json, struct graph_fault fault)
{
    json_put(json, "broken", json_integer(fault.broken));
    if (fault.sentence)
        json_put(json, "sentence", json_text(fault.sentence));
    return json;
}

static json_t *edges_json(struct files *files, struct value_set *steps,
                          const struct state_graph *graph, const struct graph_state *state)
{
    json_t *edges = json_array();

    for (size_t i = state->first_move; i < state->first_move + state->move_count; i++) {
        json_t *step = step_json(files, &graph->story->steps[i]);

        json_add(edges, value_set_add(steps, with_fault(step, graph->moves[i].fault)));
        json_add(edges, json_integer((json_int_t)graph->moves[i].target));
    }
    return edges;
}

static json_t *graph_json(const struct state_graph *graph)
{
    const struct story *story = graph->story;
    struct files files = files_from(&story->source);
    struct value_set parts = value_set_open(), frames = value_set_open(), values = value_set_open(),
                     doings = value_set_open(), steps = value_set_open();
    json_t *states = json_array();

    for (const struct graph_state *state = graph->states;
         state < graph->states + graph->state_count; state++) {
        const struct snapshot *snapshot = &state->snapshot;
        json_t *frame = value_set_add(&frames, scene_json(&parts, snapshot->scene));
        json_t *tasks = task_states_json(&files, snapshot->tasks, story->task_count);

        json_add(states,
                 json_pack("{s:o, s:o, s:o, s:o, s:o*}", "frame", frame, "values",
                           value_set_add(&values, values_json(story, snapshot)), "workers",
                           value_set_add_all(&doings, tasks), "edges",
                           edges_json(&files, &steps, graph, state), "fault",
                           state->fault.broken ? with_fault(json_object(), state->fault) : NULL));
    }

    char *replay = shell_command("run-problem", NULL, story->replay);
    json_t *json =
        json_pack("{s:o, s:o, s:o, s:O, s:o, s:o}", "files", files.json, "variables",
                  variable_names_json(story), "workers", task_names_json(story), "options",
                  story->options, "replay", json_text(replay), "states", states);
    free(replay);
    json_put(json, "parts", value_set_close(&parts));
    json_put(json, "frames", value_set_close(&frames));
    json_put(json, "values", value_set_close(&values));
    json_put(json, "doings", value_set_close(&doings));
    json_put(json, "steps", value_set_close(&steps));
    return json;
}

/* `json` is what --json gives. This adds what a reader needs to make sense of it. */
static json_t *common_json(const struct report *report, json_t *json)
{
    json_t *properties = json_array();

    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        json_add(properties, json_pack("{s:s, s:s, s:b, s:s*}", "name", property->name, "summary",
                                       property->summary, "required", property->required, "answer",
                                       answer_name(property->answer)));
    }
    return json_pack("{s:o, s:o, s:o}", "report", json, "summary",
                     json_text(report->heading.summary ? report->heading.summary : ""),
                     "properties", properties);
}

static void add_witness(json_t *witnesses, const char *name, const struct story *story)
{
    if (!story)
        return;

    char *replay = shell_command("run-problem", NULL, story->replay);
    json_put(witnesses, name,
             json_pack("{s:o, s:o*, s:O, s:o, s:o, s:o}", "story", story_json(story), "advice",
                       story->advice ? json_text(story->advice) : NULL, "options", story->options,
                       "workers", task_names_json(story), "explanation", json_text(story->sentence),
                       "replay", json_text(replay)));
    free(replay);
}

json_t *check_page_json(const struct report *report)
{
    json_t *json = check_json(report), *data = common_json(report, json);
    json_t *witnesses = json_object();

    /* The page has these in forms of its own. */
    json_object_del(json, "counterexamples");
    json_object_del(json, report->search.worst_key ? report->search.worst_key : "");
    for (size_t i = 0; i < report->property_count; i++)
        add_witness(witnesses, report->properties[i].name, report->properties[i].story);
    add_witness(witnesses, report->search.worst_measure, report->search.worst_case);
    json_put(data, "files", files_from(&report->heading.source).json);
    json_put(data, "witnesses", witnesses);
    if (report->search.graph.story)
        json_put(data, "graph", graph_json(&report->search.graph));
    if (report->search.graph.missing)
        json_put(data, "noGraph", json_text(report->search.graph.missing));
    return data;
}

bool page_write_check(struct page *page, const struct report *report, struct error *error)
{
    return page_write(page, "check", check_page_json(report), error);
}

static void add_sheet(json_t *data, const struct sheet *sheet)
{
    json_t *notes = json_array(), *charts = json_array();

    for (size_t i = 0; i < sheet->note_count; i++)
        json_add(notes, json_text(sheet->notes[i]));
    for (const struct chart *chart = sheet->charts; chart < sheet->charts + sheet->chart_count;
         chart++) {
        json_t *bars = json_array();

        for (const struct bar *bar = chart->bars; bar < chart->bars + chart->count; bar++)
            json_add(bars, json_pack("[o, I]", json_text(bar->label), (json_int_t)bar->value));
        json_add(charts, json_pack("{s:o, s:o}", "title", json_text(chart->title), "bars", bars));
    }
    json_put(data, "notes", notes);
    json_put(data, "charts", charts);
}

bool page_write_run(struct page *page, const struct report *report, struct error *error)
{
    const struct run_report *run = &report->run;
    json_t *data = common_json(report, run_summary_json(report));

    json_put(data, "workers", task_names_json(run->story));
    json_put(data, "settings", json_text(run->settings ? run->settings : ""));
    if (run->laps_showed)
        json_put(data, "laps", json_text(run->laps_showed));
    add_sheet(data, &report->sheet);
    if (run->stepped)
        json_put(data, "story", story_json(run->story));
    else
        json_put(data, "recording", recording_json(run->recording));
    return page_write(page, "run", data, error);
}
