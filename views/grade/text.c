/* Marks on standard output: a table, TAP or JSON. */
#include "base/text.h"
#include "base/child.h"
#include "views/grade/grade.h"
#include "views/grade/row.h"

enum {
    WIDEST_NAME = 60,
    VERDICT_WIDTH = 14,
    POINTS_WIDTH = 4,
    INDENT = 4,
};

static json_t *required_json(const struct marks *marks)
{
    json_t *names = json_array();

    for (size_t i = 0; i < marks->criterion_count; i++)
        if (marks->criteria[i].required)
            json_add(names, json_string(marks->criteria[i].name));
    return names;
}

static void say_sandbox(const char *lead, const struct marks *marks)
{
    struct arena arena = {0};

    say_in(marks->why_no_sandbox ? STYLE_WARN : STYLE_PLAIN, "%ssandbox: %s", lead,
           sandbox_words(&arena, marks));
    say("\n");
    arena_free(&arena);
}

static void say_heading(const struct marks *marks)
{
    struct arena arena = {0};
    const char *const problem = json_text_at(marks->request, "problem");
    const char *const options = row_words(&arena, json_object_get(marks->request, "options"));
    json_t *required = required_json(marks);

    say_in(STYLE_BOLD, "%s%s%zu %s%s:", problem ? problem : "", problem ? ", " : "", marks->count,
           problem ? "file" : "program", marks->count == 1 ? "" : "s");
    say("%s%s\n", options[0] ? " " : "", options);
    if (json_text_at(marks->request, "coverage"))
        say("sizes: %s, as far as a file's .sizes allows\n",
            json_text_at(marks->request, "coverage"));
    say("required: %s\n", row_words(&arena, required));
    say_sandbox("", marks);
    say("\n");
    json_decref(required);
    arena_free(&arena);
}

void grade_print_start(struct grade_view *view, const struct marks *marks)
{
    for (size_t i = 0; i < marks->count; i++) {
        const int width = text_width(marks->files[i].file);

        if (width > view->name_width && width <= WIDEST_NAME)
            view->name_width = width;
    }
    if (view->format == FORMAT_TAP)
        printf("TAP version 13\n1..%zu\n", marks->count);
    else if (view->format == FORMAT_TEXT)
        say_heading(marks);
    else if (view->format == FORMAT_TOTALS && marks->why_no_sandbox)
        say_sandbox("", marks);
    grade_print_progress(view, marks);
}

static void say_row(const struct row *row, enum status status, int name_width, double most_points)
{
    say_padded(STYLE_BOLD, name_width, row->file);
    say("  ");
    if (row->points[0])
        say("%*s/%g  ", POINTS_WIDTH, row->points, most_points);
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
                                    {"points", row->points},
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

void grade_print_progress(struct grade_view *view, const struct marks *marks)
{
    const bool counter = text_can_redraw(stderr);

    if (counter)
        fputs("\r\033[K", stderr);
    while (view->printed < marks->count && marks->files[view->printed].result) {
        const struct mark *mark = &marks->files[view->printed++];
        struct arena arena = {0};
        const struct row row = row_of(&arena, marks, mark);

        if (view->format == FORMAT_TAP && !mark->skipped)
            write_tap(&row, mark->status, view->printed);
        if (view->format == FORMAT_TEXT && !mark->skipped)
            say_row(&row, mark->status, view->name_width, marks_most_points(marks));
        arena_free(&arena);
    }
    (void)fflush(stdout); /* status_finish reports a failure */
    if (counter && marks->graded < marks->count)
        fprintf(stderr, "graded %zu of %zu", marks->graded, marks->count);
}

struct totals {
    size_t by_status[STATUS_FAILED + 1];
    size_t skipped; /* among the inconclusive */
    size_t at_own_sizes;
};

static void say_totals(const struct marks *marks, const struct totals *totals)
{
    const size_t *const counts = totals->by_status;

    say("%zu of %zu ok", counts[STATUS_OK], marks->count);
    for (enum status status = STATUS_VIOLATED; status <= STATUS_FAILED; status++) {
        const size_t count = counts[status] - (status == STATUS_INCONCLUSIVE ? totals->skipped : 0);

        if (count > 0)
            say(", %zu %s", count, status_name(status));
    }
    if (totals->skipped > 0)
        say(", %zu not graded after %s", totals->skipped, signal_name(marks->interrupted));
    say("\n");
    if (totals->at_own_sizes > 0) {
        say_in(STYLE_WARN, "%zu checked at sizes that the file chose.", totals->at_own_sizes);
        say(" Give the sizes as options to hold every file to them.\n");
    }
}

static json_t *marks_json(const struct marks *marks, const struct totals *totals)
{
    json_t *json = json_copy(marks->request), *counts = json_object(), *results = json_array();

    for (enum status status = STATUS_OK; status <= STATUS_FAILED; status++)
        json_put(counts, status_name(status), json_integer((json_int_t)totals->by_status[status]));
    for (size_t i = 0; i < marks->count; i++)
        json_add(results, json_incref(marks->files[i].result));
    json_put(json, "required", required_json(marks));
    if (marks->has_points)
        json_put(json, "max-points", json_real(marks_most_points(marks)));
    json_put(json, "sandbox", json_boolean(marks->sandboxed));
    if (marks->why_no_sandbox)
        json_put(json, "why-no-sandbox", json_text(marks->why_no_sandbox));
    json_put(json, "verdict", json_string(status_name(marks->status)));
    json_put(json, "counts", counts);
    json_put(json, "results", results);
    return json;
}

void grade_print_end(const struct grade_view *view, const struct marks *marks)
{
    struct totals totals = {0};

    for (const struct mark *mark = marks->files; mark < marks->files + marks->count; mark++) {
        totals.by_status[mark->status]++;
        totals.skipped += mark->skipped;
        totals.at_own_sizes += json_object_size(json_object_get(mark->result, "own-sizes")) > 0;
    }

    if (view->format == FORMAT_TEXT)
        say("\n");
    if (view->format == FORMAT_TEXT || view->format == FORMAT_TOTALS)
        say_totals(marks, &totals);
    else if (view->format == FORMAT_JSON)
        json_print(marks_json(marks, &totals));
    else if (view->format == FORMAT_TAP)
        say_sandbox("# ", marks);
    if (view->format == FORMAT_TAP && marks->interrupted)
        printf("Bail out! stopped by %s\n", signal_name(marks->interrupted));
}
