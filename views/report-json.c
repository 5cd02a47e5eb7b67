/* A report as JSON. */
#include "views/report.h"

#include <sys/wait.h>

const char *answer_name(enum answer answer)
{
    static const char *const names[] = {NULL, "holds", "holds-within-bound", "unknown", "violated"};

    return names[answer];
}

static json_t *heading_json(const struct heading *heading)
{
    return json_pack("{s:s*, s:o, s:o}", "problem", heading->problem,
                     heading->problem ? "solution" : "program", json_text(heading->solution),
                     "options", json_copy(heading->options));
}

/* Leaves it out if the text is NULL. */
static void put_text(json_t *json, const char *key, const char *text)
{
    if (text)
        json_put(json, key, json_text(text));
}

static json_t *step_json(const struct story *story, size_t number)
{
    const struct story_step *step = &story->steps[number];
    const struct task *task = &story->tasks[step->task];
    json_t *events = json_array();

    for (size_t i = 0; i < step->event_count; i++)
        json_add(events, json_pack("{s:s, s:o}", "event", step->events[i].name, "text",
                                   json_text(step->events[i].text)));

    json_t *json =
        json_pack("{s:I, s:i, s:s, s:i, s:s, s:s, s:o, s:o}", "step", (json_int_t)number + 1,
                  "worker", step->task, "role", task->role, "index", task->index, "move",
                  step->move, "op", step->op, "text", json_text(step->text), "events", events);
    if (step->variable != NO_VARIABLE)
        put_text(json, "object", story->variables[step->variable]);
    if (step->has_value)
        json_put(json, "value", json_integer(step->value));
    if (step->location.line) {
        put_text(json, "file", step->location.file);
        json_put(json, "line", json_integer(step->location.line));
        put_text(json, "source", location_code(&step->location));
    }
    return json;
}

static json_t *steps_json(const struct story *story)
{
    json_t *steps = json_array();

    for (size_t i = 0; i < story->step_count; i++)
        json_add(steps, step_json(story, i));
    return steps;
}

static json_t *stuck_json(const struct story *story)
{
    json_t *all = json_array();

    for (size_t i = 0; i < story->task_count; i++) {
        const struct task_state *state = &story->end.tasks[i];

        if (state->stuck)
            json_add(all, json_pack("{s:s, s:i, s:s, s:o?, s:o, s:o}", "role", story->tasks[i].role,
                                    "index", story->tasks[i].index, "op", state->op, "object",
                                    state->variable == NO_VARIABLE
                                        ? NULL
                                        : json_text(story->variables[state->variable]),
                                    "site", json_text(location_label(&state->location)), "text",
                                    json_text(state->doing)));
    }
    return all;
}

static json_t *measures_json(const struct sheet *sheet)
{
    json_t *measures = json_object();

    for (size_t i = 0; i < sheet->measure_count; i++) {
        const struct measure *measure = &sheet->measures[i];

        json_put(measures, measure->name,
                 measure->word    ? json_string(measure->word)
                 : measure->whole ? json_integer((json_int_t)measure->value)
                                  : json_real(measure->value));
    }
    return measures;
}

static json_t *story_json(const struct story *story)
{
    json_t *json = json_pack("{s:o, s:o, s:o}", "steps", steps_json(story), "explanation",
                             json_text(story->sentence), "replay", json_texts(story->replay));

    put_text(json, "advice", story->advice);
    if (story->loops)
        json_put(json, "loop-start", json_integer((json_int_t)story->loop_start));
    if (story->ends_stuck)
        json_put(json, "stuck", stuck_json(story));
    return json;
}

static void add_search(json_t *json, const struct search_report *search)
{
    json_t *reductions = json_array();

    for (size_t i = 0; reduction_names[i]; i++)
        if (search->reductions >> i & 1)
            json_add(reductions, json_text(reduction_names[i]));
    json_put(json, "reductions", reductions);
    put_text(json, "coverage", search->coverage);
    if (search->rungs)
        json_put(json, "rungs", json_incref(search->rungs));
    put_text(json, "limit", search->limit);
    if (search->races)
        json_put(json, "races", json_incref(search->races));
    if (search->outputs) {
        json_put(json, "outputs", json_incref(search->outputs));
        json_put(json, "output-replays", json_incref(search->output_replays));
    }
    if (search->notes)
        json_put(json, "notes", json_incref(search->notes));
    if (search->bounds)
        json_put(json, "bounds",
                 json_pack("{s:o, s:o*, s:o*}", "why", json_text(search->bounds), "rounds",
                           search->round_bound ? json_integer(search->round_bound) : NULL,
                           "store-buffer",
                           search->store_bound ? json_integer(search->store_bound) : NULL));
    if (search->outcomes) {
        json_t *outcomes = json_array();

        for (size_t i = 0; i < search->outcome_count; i++)
            json_add(outcomes, json_text(search->outcomes[i]));
        json_put(json, "outcomes", outcomes);
    }
}

json_t *check_json(const struct report *report)
{
    json_t *json = heading_json(&report->heading);
    json_t *properties = json_object(), *with_fifo = json_object(),
           *counterexamples = json_object();

    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        put_text(properties, property->name, answer_name(property->answer));
        put_text(with_fifo, property->name, answer_name(property->with_fifo));
        if (property->story)
            json_put(counterexamples, property->name, story_json(property->story));
    }
    put_text(json, "verdict", status_name(report->verdict));
    json_put(json, "states", json_integer((json_int_t)report->search.states));
    json_put(json, "properties", properties);
    json_put(json, "with-fifo-queues", with_fifo);
    json_put(json, "measures", measures_json(&report->sheet));
    add_search(json, &report->search);
    json_put(json, "counterexamples", counterexamples);
    if (report->search.worst_case)
        json_put(json, report->search.worst_key, story_json(report->search.worst_case));
    put_text(json, "error", report->error);
    return json;
}

static json_t *violation_json(const struct task tasks[], const struct story *story)
{
    json_t *events = json_array();

    for (size_t i = 0; i < story->event_count; i++) {
        const struct timed_event *event = &story->events[i];

        json_add(events, json_pack("{s:I, s:s, s:i, s:s}", "seq", (json_int_t)event->seq, "role",
                                   tasks[event->task].role, "index", tasks[event->task].index,
                                   "event", event->what.name));
    }
    return json_pack("{s:o, s:I, s:o, s:o*}", "explanation", json_text(story->sentence), "times",
                     (json_int_t)story->times, "events", events, "replay",
                     story->replay ? json_texts(story->replay) : NULL);
}

static void add_run_properties(json_t *json, const struct report *report)
{
    json_t *properties = json_object(), *violations = json_object();

    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        if (property->answer != ANSWER_NONE && property->answer != ANSWER_UNKNOWN)
            put_text(properties, property->name,
                     property->answer == ANSWER_VIOLATED ? "violated" : "held");
        if (property->story)
            json_put(violations, property->name,
                     violation_json(report->run.story->tasks, property->story));
    }
    json_put(json, "properties", properties);
    json_put(json, "violations", violations);
}

static json_t *charts_json(const struct sheet *sheet)
{
    json_t *charts = json_object();

    for (const struct chart *chart = sheet->charts; chart < sheet->charts + sheet->chart_count;
         chart++) {
        json_t *bars = json_object();

        for (size_t i = 0; i < chart->count; i++)
            json_put(bars, chart->bars[i].label, json_integer((json_int_t)chart->bars[i].value));
        json_put(charts, chart->name, bars);
    }
    return charts;
}

static json_t *processes_json(const struct run_report *run)
{
    json_t *all = json_array();

    for (size_t i = 0; i < run->process_count; i++) {
        const struct process_report *process = &run->processes[i];
        const bool killed = WIFSIGNALED(process->status);

        json_add(all, json_pack("{s:s, s:i, s:i, s:i, s:i, s:o*, s:s*}", "role", process->task.role,
                                "index", process->task.index, "pid", (int)process->pid, "ppid",
                                (int)process->ppid, killed ? "signal" : "exit",
                                killed ? WTERMSIG(process->status) : WEXITSTATUS(process->status),
                                "stopped", process->stopped ? json_true() : NULL, "leads",
                                process->leads));
    }
    return all;
}

/* Leaves it out if the array is NULL. */
static void put_texts(json_t *json, const char *key, const json_t *texts)
{
    if (texts)
        json_put(json, key, json_texts(texts));
}

static json_t *run_json_with(const struct report *report, bool long_lists)
{
    const struct run_report *run = &report->run;
    json_t *json = heading_json(&report->heading);

    json_put(json, "seed", json_integer((json_int_t)run->seed));
    put_text(json, "verdict", status_name(report->verdict));
    add_run_properties(json, report);
    json_put(json, "cut-short", json_boolean(run->cut_short));
    json_put(json, "measures", measures_json(&report->sheet));
    if (long_lists)
        json_put(json, "charts", charts_json(&report->sheet));
    json_put(json, "ns", json_integer(report->duration));
    put_text(json, "error", report->error);
    put_text(json, "ending", run->ending);
    put_texts(json, "deaths", run->deaths);
    put_texts(json, "spared", run->spared);
    if (run->story->ends_stuck)
        json_put(json, "stuck", stuck_json(run->story));
    if (run->stepped && long_lists)
        json_put(json, "steps", steps_json(run->story));
    if (run->laps) {
        json_put(json, "loop-start", json_integer((json_int_t)run->story->loop_start));
        json_put(json, "laps", json_integer(run->laps));
    }
    put_texts(json, "replay", run->story->replay);
    if (run->hints)
        json_put(json, "hints", json_incref(run->hints));
    json_put(json, "supervisor", json_integer(run->supervisor));
    json_put(json, "processes", processes_json(run));
    return json;
}

json_t *run_json(const struct report *report)
{
    return run_json_with(report, true);
}

json_t *run_summary_json(const struct report *report)
{
    return run_json_with(report, false);
}
