#include "base/interrupt.h"
#include "cli/run/kill-option.h"
#include "cli/run/report.h"
#include "views/steps.h"
#include "views/stuck.h"

#include <unistd.h>

static void add_sheet(json_t *json, const struct sheet *sheet)
{
    json_t *measures = json_object(), *charts = json_object();

    for (const struct measure *measure = sheet->measures;
         measure < sheet->measures + sheet->measure_count; measure++)
        json_put(measures, measure->name,
                 measure->whole ? json_integer((json_int_t)measure->value)
                                : json_real(measure->value));
    for (const struct chart *chart = sheet->charts; chart < sheet->charts + sheet->chart_count;
         chart++) {
        json_t *bars = json_object();

        for (size_t i = 0; i < chart->count; i++)
            json_put(bars, chart->bars[i].label, json_integer((json_int_t)chart->bars[i].value));
        json_put(charts, chart->name, bars);
    }
    json_put(json, "measures", measures);
    json_put(json, "charts", charts);
}

static json_t *violation_json(const struct show *show, const struct violation *violation)
{
    const struct workload *workload = &show->request.workload;
    json_t *events = json_array();

    for (const struct numbered_event *each = violation->events;
         each < violation->events + violation->event_count; each++) {
        int index;
        const struct role *role = workload_role(workload, each->event.worker, &index);

        json_add(events, json_pack("{s:I, s:s, s:i, s:s}", "seq", (json_int_t)each->seq, "role",
                                   role->name, "index", index, "event",
                                   workload_event(workload, each->event.type)->name));
    }
    return json_pack("{s:o, s:I, s:o}", "explanation", json_text(violation->sentence), "times",
                     (json_int_t)violation->times, "events", events);
}

static void add_properties(json_t *json, const struct show *show)
{
    const struct workload *workload = &show->request.workload;
    json_t *properties = json_object(), *violations = json_object();

    for (size_t i = 0; i < workload->property_count; i++) {
        const char *name = workload->properties[i].name;
        const bool broken = show_broken(show) & PROPERTY_BIT(i);

        if (show_judged(show) & PROPERTY_BIT(i))
            json_put(properties, name, json_string(broken ? "violated" : "held"));
        if (broken)
            json_put(violations, name, violation_json(show, &show->tally.observer->violations[i]));
        if (broken && show->by_hand.earlier[i])
            json_put(json_object_get(violations, name), "replay",
                     json_texts(show->by_hand.earlier[i]));
    }
    json_put(json, "properties", properties);
    json_put(json, "violations", violations);
}

json_t *report_json(const struct show *show)
{
    json_t *json = request_json(&show->request);
    char why[2 * SENTENCE_SIZE];

    json_put(json, "seed", json_integer((json_int_t)show->settings.seed));
    json_put(json, "verdict", json_string(status_name(show->status)));
    add_properties(json, show);
    add_sheet(json, &show->sheet);
    json_put(json, "ns", json_integer(show->duration));

    show_describe_ending(show, why);
    if (why[0])
        json_put(json, show->ending == ENDING_ERROR ? "error" : "ending", json_text(why));
    if (process_tree_has_deaths(show->tree) && !interrupt_signal())
        json_put(json, "deaths", family_deaths(show->tree, &show->moment));
    if (show->settings.kill_count > 0)
        json_put(json, "spared", kill_spared(&show->settings, show->tree));
    if (show_has_stuck(show))
        json_put(json, "stuck", stuck_json(&show->moment));
    if (show->walk)
        json_put(json, "steps", steps_json(show->walk));
    if (show->walk && show->walk->laps) {
        json_put(json, "loop-start", json_integer((json_int_t)show->walk->lap.start));
        json_put(json, "laps", json_integer(show->walk->laps));
    }
    if (show->by_hand.replay)
        json_put(json, "replay", json_texts(show->by_hand.replay));
    if (show->by_hand.hints)
        json_put(json, "hints", json_incref(show->by_hand.hints));
    json_put(json, "supervisor", json_integer(getpid()));
    json_put(json, "processes", family_json(show->tree));
    return json;
}
