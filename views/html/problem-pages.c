#include "views/html/problem-pages.h"

#include "base/shell.h"
#include "base/text.h"
#include "cli/run/report.h"
#include "views/html/recording.h"
#include "views/html/storyboard.h"

#include <stdlib.h>
#include <unistd.h>

/* The report that --json gives, and what a reader needs to make sense of it. */
static json_t *common_json(const struct request *request, json_t *report)
{
    const struct workload *workload = &request->workload;
    json_t *properties = json_array(), *workers = json_array();

    for (size_t i = 0; i < workload->property_count; i++)
        json_add(properties, json_pack("{s:s, s:s, s:b}", "name", workload->properties[i].name,
                                       "summary", workload->properties[i].summary, "required",
                                       (request->required & PROPERTY_BIT(i)) != 0));
    for (int worker = 0; worker < workload_workers(workload); worker++)
        json_add(workers, json_text(worker_name(workload, worker)));
    return json_pack("{s:o, s:o, s:o, s:o}", "report", report, "summary",
                     json_text(workload->solution->summary ? workload->solution->summary : ""),
                     "properties", properties, "workers", workers);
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

bool page_write_run(struct show *show, struct error *error)
{
    json_t *report = report_json(show), *data = common_json(&show->request, report);

    /* The page has these in forms of its own. */
    json_object_del(report, "steps");
    json_object_del(report, "charts");
    add_sheet(data, &show->sheet);
    if (show->storyboard)
        json_put(data, "story", storyboard_json(show->storyboard));
    else
        json_put(data, "recording", recording_json(show->recording, show->duration));
    return page_write(&show->page, "run", data, error);
}
