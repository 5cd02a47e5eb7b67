/* A report as JSON. */
#include "views/report.h"

const char *answer_name(enum answer answer)
{
    static const char *const names[] = {NULL, "holds", "holds-within-bound", "unknown", "violated"};

    return names[answer];
}

json_t *heading_json(const struct heading *heading)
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

    if (story->loops)
        json_put(json, "loop-start", json_integer((json_int_t)story->loop_start));
    if (story->ends_stuck)
        json_put(json, "stuck", stuck_json(story));
    return json;
}

static void add_search(json_t *json, const struct search_report *search)
{
    put_text(json, "coverage", search->coverage);
    put_text(json, "limit", search->limit);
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
    json_t *properties = json_object(), *counterexamples = json_object();

    for (size_t i = 0; i < report->property_count; i++) {
        const struct property_report *property = &report->properties[i];

        put_text(properties, property->name, answer_name(property->answer));
        if (property->story)
            json_put(counterexamples, property->name, story_json(property->story));
    }
    put_text(json, "verdict", status_name(report->verdict));
    json_put(json, "states", json_integer((json_int_t)report->search.states));
    json_put(json, "properties", properties);
    json_put(json, "measures", measures_json(&report->sheet));
    add_search(json, &report->search);
    json_put(json, "counterexamples", counterexamples);
    if (report->search.worst_case)
        json_put(json, "worst-bypass", story_json(report->search.worst_case));
    put_text(json, "error", report->error);
    return json;
}
