/* What grade puts on standard output: a table, TAP or JSON. */
#include "base/child.h"
#include "base/interrupt.h"
#include "base/text.h"
#include "cli/grade/row.h"

#include <stdlib.h>

enum {
    WIDEST_NAME = 60,
    VERDICT_WIDTH = 14,
    INDENT = 4,
};

static int name_width;

static json_t *required_json(const struct request *request)
{
    json_t *names = json_array();

    for (size_t i = 0; i < request->problem->property_count; i++)
        if (request->required & ~request->workload.inapplicable & PROPERTY_BIT(i))
            json_add(names, json_string(request->problem->properties[i].name));
    return names;
}

static void say_heading(const struct grading *grading)
{
    json_t *usual = request_json(&grading->usual), *required = required_json(&grading->usual);
    char *options = row_words(json_object_get(usual, "options")), *names = row_words(required);

    say_in(STYLE_BOLD, "%s, %zu %s:", grading->usual.problem->name, grading->count,
           grading->count == 1 ? "file" : "files");
    say(" %s\nrequired: %s\n\n", options, names);
    free(options);
    free(names);
    json_decref(usual);
    json_decref(required);
}

void grade_show_begin(const struct grading *grading)
{
    for (size_t i = 0; i < grading->count; i++) {
        const int width = text_width(grading->marks[i].file);

        if (width > name_width && width <= WIDEST_NAME)
            name_width = width;
    }
    if (grading->format == FORMAT_TAP)
        printf("TAP version 13\n1..%zu\n", grading->count);
    else if (grading->format == FORMAT_TEXT && !grading->pattern.request.quiet)
        say_heading(grading);
}

static void say_row(const struct row *row, enum status status)
{
    say_padded(STYLE_BOLD, name_width, row->file);
    say("  ");
    say_padded(status == STATUS_OK             ? STYLE_GOOD
               : status == STATUS_INCONCLUSIVE ? STYLE_WARN
                                               : STYLE_BAD,
               row->broken[0] || row->own_sizes[0] ? VERDICT_WIDTH : 0, status_name(status));
    say("%s", row->broken);
    if (row->own_sizes[0])
        say_in(STYLE_WARN, "%s(at its own sizes: %s)", row->broken[0] ? " " : "", row->own_sizes);
    say("\n");
    say_wrapped(STYLE_PLAIN, INDENT, row->why);
    if (row->replay[0]) {
        say_in(STYLE_ACCENT, "%*s%s", INDENT, "", row->replay);
        say("\n");
    }
}

static void write_tap(const struct row *row, enum status status, size_t number)
{
    const char *const notes[][2] = {{"verdict", status == STATUS_OK ? "" : status_name(status)},
                                    {"broken", row->broken},
                                    {"own sizes", row->own_sizes},
                                    {"why", row->why},
                                    {"replay", row->replay}};

    /* A bare # would let a file called "x # TODO.c" excuse its own failure. */
    printf("%s %zu - ", status == STATUS_OK ? "ok" : "not ok", number);
    for (const char *byte = row->file; *byte; byte++)
        printf("%s%c", *byte == '#' || *byte == '\\' ? "\\" : "", *byte);
    putchar('\n');
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (notes[i][1][0])
            say("# %s: %s\n", notes[i][0], notes[i][1]);
}

static bool was_skipped(const struct mark *mark)
{
    return !mark->started && mark->status == STATUS_INCONCLUSIVE;
}

void grade_show_mark(const struct grading *grading, size_t index)
{
    const struct mark *mark = &grading->marks[index];
    struct row row = row_of(grading->usual.problem, mark);

    if (grading->format == FORMAT_TAP && !was_skipped(mark))
        write_tap(&row, mark->status, index + 1);
    if (grading->format == FORMAT_TEXT && !was_skipped(mark) && !grading->pattern.request.quiet)
        say_row(&row, mark->status);
    row_free(&row);
    (void)fflush(stdout); /* status_finish reports a failure */
}

struct totals {
    size_t by_status[STATUS_FAILED + 1];
    size_t skipped; /* among the inconclusive */
    size_t at_own_sizes;
};

static void say_totals(const struct grading *grading, const struct totals *totals)
{
    const size_t *const counts = totals->by_status;

    say("%s%zu of %zu ok", grading->pattern.request.quiet ? "" : "\n", counts[STATUS_OK],
        grading->count);
    for (enum status status = STATUS_VIOLATED; status <= STATUS_FAILED; status++) {
        const size_t count = counts[status] - (status == STATUS_INCONCLUSIVE ? totals->skipped : 0);

        if (count > 0)
            say(", %zu %s", count, status_name(status));
    }
    if (totals->skipped > 0)
        say(", %zu not graded after %s", totals->skipped, signal_name(interrupt_signal()));
    say("\n");
    if (totals->at_own_sizes > 0) {
        say_in(STYLE_WARN, "%zu checked at sizes that the file chose.", totals->at_own_sizes);
        say(" Give the sizes as options to hold every file to them.\n");
    }
}

static json_t *grading_json(const struct grading *grading, const struct totals *totals,
                            enum status verdict)
{
    json_t *json = request_json(&grading->usual), *counts = json_object(), *results = json_array();

    for (enum status status = STATUS_OK; status <= STATUS_FAILED; status++)
        json_put(counts, status_name(status), json_integer((json_int_t)totals->by_status[status]));
    for (size_t i = 0; i < grading->count; i++)
        json_add(results, json_incref(grading->marks[i].result));
    (void)json_object_del(json, "solution"); /* it is there */
    json_put(json, "required", required_json(&grading->usual));
    json_put(json, "verdict", json_string(status_name(verdict)));
    json_put(json, "counts", counts);
    json_put(json, "results", results);
    return json;
}

enum status grade_show_end(const struct grading *grading)
{
    struct totals totals = {0};

    for (const struct mark *mark = grading->marks; mark < grading->marks + grading->count; mark++) {
        totals.by_status[mark->status]++;
        totals.skipped += was_skipped(mark);
        totals.at_own_sizes += json_object_size(json_object_get(mark->result, "own-sizes")) > 0;
    }

    const enum status verdict =
        totals.by_status[STATUS_OK] == grading->count ? STATUS_OK : STATUS_VIOLATED;
    if (grading->format == FORMAT_TEXT)
        say_totals(grading, &totals);
    else if (grading->format == FORMAT_JSON)
        json_print(grading_json(grading, &totals, verdict));
    else if (grading->format == FORMAT_CSV)
        marksheet_write(grading, stdout);
    else if (interrupt_signal())
        printf("Bail out! stopped by %s\n", signal_name(interrupt_signal()));
    return verdict;
}
