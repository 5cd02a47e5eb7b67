#include "views/html/problem-pages.h"

#include "base/shell.h"
#include "base/text.h"
#include "cli/run/report.h"
#include "views/html/recording.h"
#include "views/html/storyboard.h"

#include <stdlib.h>
#include <unistd.h>

void page_prepare_for(struct page *page, const struct request *request)
{
    page_prepare(page);
    if (page->path && access(request->solution_argument, F_OK) == 0)
        page_spare(page, "--solution", request->solution_argument);
}

/* Arguments, which this releases, as a command that can be pasted into a shell. */
static json_t *command_json(json_t *arguments)
{
    char *command = must_format("run-problem");

    for (size_t i = 0; i < json_array_size(arguments); i++) {
        char *word = shell_word(json_string_value(json_array_get(arguments, i)));
        char *longer = must_format("%s %s", command, word);

        free(word);
        free(command);
        command = longer;
    }

    json_t *json = json_text(command);
    free(command);
    json_decref(arguments);
    return json;
}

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

struct audience {
    const struct problem *problem;
    struct tally tally;
};

static void hear(void *context, const struct numbered_event *event, property_set broken)
{
    struct audience *audience = context;

    (void)broken;
    problem_observe(audience->problem, &audience->tally, event);
}

static json_t *witness_json(const struct check *check, const struct witness *witness, int property)
{
    static struct retelling retelling;
    struct walk *const walk = &retelling.walk;
    struct audience audience = {.problem = check->request.problem};
    struct error error = {0};
    char sentence[SENTENCE_SIZE];

    if (!problem_open_tally(audience.problem, &audience.tally, &check->found.workload,
                            &walk->observer, &error) ||
        !exploration_retell(&check->found, &retelling, (struct listener){hear, &audience}, &error))
        die_of(&error);

    struct storyboard *board = storyboard_open(audience.problem, &audience.tally, walk);
    check_follow(witness, &retelling);
    check_explain(check, walk, property, sentence);

    json_t *json = json_pack("{s:o, s:o, s:o}", "story", storyboard_json(board), "explanation",
                             json_text(sentence), "replay",
                             command_json(check_replay(check, witness, property)));
    storyboard_close(board);
    walk_close(walk);
    tally_close(&audience.tally);
    return json;
}

bool page_write_check(struct page *page, const struct check *check, struct error *error)
{
    const struct exploration *found = &check->found;
    json_t *report = check_json(check), *data = common_json(&check->request, report);
    json_t *witnesses = json_object();

    json_object_del(report, "counterexamples");
    json_object_del(report, "worst-bypass");
    for (int i = 0; i < (int)found->workload.property_count; i++)
        if (found->counterexamples[i].found && (found->in_play & PROPERTY_BIT(i)))
            json_put(witnesses, found->workload.properties[i].name,
                     witness_json(check, &found->counterexamples[i], i));
    if (check->worst_bypass && found->worst_bypass.found)
        json_put(witnesses, found->workload.most_bypass,
                 witness_json(check, &found->worst_bypass, -1));
    json_put(data, "files", storyboard_solution(&found->workload));
    json_put(data, "witnesses", witnesses);
    return page_write(page, "check", data, error);
}
