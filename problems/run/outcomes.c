#include "problems/run/outcomes.h"

#include "base/heap.h"
#include "problems/search.h"

#include <stdlib.h>
#include <string.h>

static struct chart *find_chart(struct sheet *sheet)
{
    for (size_t i = 0; i < sheet->chart_count; i++)
        if (strcmp(sheet->charts[i].name, OUTCOMES_CHART) == 0)
            return &sheet->charts[i];
    return NULL;
}

static void add_if_missing(struct chart *chart, const char *outcome, struct error *error)
{
    struct bar bar = {0};

    append(bar.label, sizeof bar.label, "%s", outcome);
    for (size_t i = 0; i < chart->count; i++)
        if (strcmp(chart->bars[i].label, bar.label) == 0)
            return;
    if (reserve(&chart->bars, &chart->capacity, chart->count + 1, sizeof bar, error))
        chart->bars[chart->count++] = bar;
}

/* The order in which `check` lists them. */
static int compare_bars(const void *a, const void *b)
{
    return strverscmp(((const struct bar *)a)->label, ((const struct bar *)b)->label);
}

void outcomes_complete(const struct request *request, struct sheet *sheet)
{
    struct chart *const chart = find_chart(sheet);
    struct request scheduled = *request;
    struct exploration found = {0};

    if (!chart || !request->workload.judge.outcome || sheet->error.kind != ERROR_NONE)
        return;
    if (problem_plan(request->problem, request->workload.solution, request->workload.sizes, true,
                     &scheduled.workload, &sheet->error) &&
        search_request(&found, &scheduled, (struct explore_settings){0}, &sheet->error)) {
        for (size_t i = 0; i < found.outcome_count; i++)
            add_if_missing(chart, found.outcomes[i], &sheet->error);
        if (chart->count > 0)
            qsort(chart->bars, chart->count, sizeof *chart->bars, compare_bars);
        chart->title = found.limit == LIMIT_NONE
                           ? "every possible outcome, and how often it came"
                           : "how often each outcome came; others may be possible";
    }
    exploration_free(&found);
}
