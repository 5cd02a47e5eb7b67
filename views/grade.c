#include "views/grade.h"

#include "base/arena.h"
#include "base/child.h"
#include "base/csv.h"
#include "base/shell.h"
#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    WIDEST_NAME = 60,
    VERDICT_WIDTH = 14,
    INDENT = 4,
    FIXED_COLUMNS = 7,
};

/* A mark in words, as the table, TAP and CSV all give it. Each is one line of UTF-8, and "" where
 * there is nothing to say. */
struct row {
    const char *file;
    const char *broken;    /* "mutual-exclusion progress" */
    const char *why;       /* how one of those broke; or the error, the limit or the bound */
    const char *replay;    /* a shell command that shows that */
    const char *options;   /* "procs=2 memory=tso" */
    const char *own_sizes; /* those of the options that the file chose for itself */
};

/* Put one ? for each control character of a UTF-8 text: C0, DEL and C1. */
static const char *one_line(struct arena *arena, const char *text)
{
    char *const line = arena_allocate(arena, strlen(text) + 1, 1), *to = line;

    for (const char *from = text; *from; from++) {
        const unsigned char byte = (unsigned char)*from;
        const bool c1 = byte == 0xc2 && from[1] && (unsigned char)from[1] < 0xa0;

        if (byte < ' ' || byte == 0x7f || c1)
            *to++ = '?';
        else
            *to++ = *from;
        from += c1;
    }
    return line;
}

/* An array's strings, or an object's members as NAME=VALUE, between spaces. */
static const char *words(struct arena *arena, json_t *values)
{
    const char *text = "", *name;
    json_t *value;

    for (size_t i = 0; json_is_string(value = json_array_get(values, i)); i++)
        text = arena_format(arena, "%s %s", text, json_string_value(value));
    json_object_foreach(values, name, value) {
        text = arena_format(arena, "%s %s", text, name);
        if (json_is_integer(value))
            text = arena_format(arena, "%s=%lld", text, json_integer_value(value));
        else if (json_is_string(value))
            text = arena_format(arena, "%s=%s", text, json_string_value(value));
    }
    return *text ? text + 1 : text;
}

/* An error's first line; or, of a compiler's many lines after it, the first error. Lines that quote
 * the source are indented, and may say anything. */
static const char *first_error(struct arena *arena, const char *error)
{
    const char *const detail = strchrnul(error, '\n'), *other = "";

    for (const char *line = detail; *(line += strspn(line, "\n")); line = strchrnul(line, '\n')) {
        const size_t length = strcspn(line, "\n");

        if (*line == ' ' || *line == '\t')
            continue;
        if (memmem(error, (size_t)(detail - error), "does not compile",
                   strlen("does not compile")) &&
            memmem(line, length, "error: ", strlen("error: ")))
            return arena_format(arena, "does not compile: %.*s", (int)length, line);
        other = line;
    }
    return arena_format(arena, "%.*s%s%.*s", (int)(detail - error), error, *other ? ": " : "",
                        (int)strcspn(other, "\n"), other);
}

/* That of the first broken property that has one. */
static const json_t *first_counterexample(const json_t *result)
{
    const json_t *broken = json_object_get(result, "broken"), *found = NULL;

    for (size_t i = 0; i < json_array_size(broken) && !found; i++)
        found = json_object_get(json_object_get(result, "counterexamples"),
                                json_string_value(json_array_get(broken, i)));
    return found;
}

static const char *why(struct arena *arena, const struct marks *marks, const json_t *result)
{
    const char *const broken =
        json_string_value(json_array_get(json_object_get(result, "broken"), 0));
    const char *text;

    if ((text = json_text_at(result, "error")))
        return first_error(arena, text);
    if ((text = json_text_at(first_counterexample(result), "explanation")))
        return text;

    /* No one schedule can show that something never happens. */
    for (size_t i = 0; broken && i < marks->property_count; i++)
        if (marks->properties[i].kind == PROPERTY_POSSIBLE &&
            strcmp(broken, marks->properties[i].name) == 0)
            return arena_format(arena, "it is not true that %s", marks->properties[i].summary);
    if ((text = json_text_at(result, "limit")))
        return text;
    if ((text = json_text_at(json_object_get(result, "bounds"), "why")))
        return arena_format(arena, "within a bound: %s", text);
    if ((text = json_text_at(result, "coverage")) && strstr(text, "; not "))
        return arena_format(arena, "covered: %s", text);
    return "";
}

static const char *replay(struct arena *arena, const struct mark *mark)
{
    static const char option[] = "--solution=";
    const json_t *arguments = json_object_get(first_counterexample(mark->result), "replay");
    const char *command = "", *word = arguments ? program_invocation_name : NULL;

    for (size_t i = 0; word; word = json_string_value(json_array_get(arguments, i++))) {
        /* JSON has mended a name that is not UTF-8, and the shell needs it as it is. */
        if (strncmp(word, option, strlen(option)) == 0)
            word = arena_format(arena, "%s%s", option, mark->path);

        char *quoted = shell_word(word);
        command = arena_format(arena, "%s%s%s", command, i ? " " : "", quoted);
        free(quoted);
    }
    return command;
}

static struct row row_of(struct arena *arena, const struct marks *marks, const struct mark *mark)
{
    const json_t *result = mark->result;

    return (struct row){.file = one_line(arena, json_text_at(result, "file")),
                        .broken = words(arena, json_object_get(result, "broken")),
                        .why = one_line(arena, why(arena, marks, result)),
                        .replay = replay(arena, mark),
                        .options = words(arena, json_object_get(result, "options")),
                        .own_sizes = words(arena, json_object_get(result, "own-sizes"))};
}

static void say_heading(const struct marks *marks)
{
    struct arena arena = {0};

    say_in(STYLE_BOLD, "%s, %zu %s:", json_text_at(marks->request, "problem"), marks->count,
           marks->count == 1 ? "file" : "files");
    say(" %s\n", words(&arena, json_object_get(marks->request, "options")));
    if (json_text_at(marks->request, "coverage"))
        say("sizes: %s, as far as a file's .sizes allows\n",
            json_text_at(marks->request, "coverage"));
    say("required: %s\n\n", words(&arena, json_object_get(marks->request, "required")));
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
    grade_print_progress(view, marks);
}

static void say_row(const struct row *row, enum status status, int name_width)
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

bool grade_write_csv(FILE *stream, const void *data)
{
    const struct marks *marks = data;
    const size_t columns = FIXED_COLUMNS + marks->property_count;
    const char *heads[FIXED_COLUMNS + MAX_PROPERTIES] = {"file",   "verdict", "broken",   "why",
                                                         "replay", "options", "own-sizes"};

    for (size_t i = 0; i < marks->property_count; i++)
        heads[FIXED_COLUMNS + i] = marks->properties[i].name;
    csv_row(stream, heads, columns);

    for (const struct mark *mark = marks->files; mark < marks->files + marks->count; mark++) {
        const json_t *properties = json_object_get(mark->result, "properties");
        struct arena arena = {0};
        const struct row row = row_of(&arena, marks, mark);
        const char *cells[COUNT_OF(heads)] = {
            mark->file,   status_name(mark->status), row.broken, row.why, row.replay, row.options,
            row.own_sizes};

        for (size_t i = FIXED_COLUMNS; i < columns; i++)
            cells[i] = json_text_at(properties, heads[i]);
        csv_row(stream, cells, columns);
        arena_free(&arena);
    }
    return !ferror(stream);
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
            say_row(&row, mark->status, view->name_width);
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
    else if (view->format == FORMAT_CSV)
        (void)grade_write_csv(stdout, marks); /* status_finish reports a failure */
    else if (marks->interrupted)
        printf("Bail out! stopped by %s\n", signal_name(marks->interrupted));
}
