/* Marks as Gradescope's results.json. Every text has the format "text", so none is read as HTML. */
#include "views/grade/grade.h"
#include "views/grade/row.h"

static json_t *test_json(struct arena *arena, const char *lead, const struct mark *mark,
                         const struct criterion *criterion)
{
    const struct finding finding = finding_of(arena, mark, criterion);
    const bool holds = finding.kind == FINDING_HOLDS;

    return json_pack("{s:s+, s:f, s:f, s:s, s:o}", "name", lead, criterion->name, "score",
                     holds ? criterion->points : 0, "max_score", criterion->points, "status",
                     holds ? "passed" : "failed", "output",
                     finding.kind == FINDING_VIOLATED
                         ? json_text(finding.detail)
                         : json_sprintf("%s %s%s%s\n", criterion->name, finding.words,
                                        finding.detail[0] ? ": " : ".", finding.detail));
}

bool grade_write_gradescope(FILE *stream, const void *data)
{
    const struct marks *marks = data;
    struct arena arena = {0};
    json_t *tests = json_array();
    const char *output = "";
    double score = 0;

    for (const struct mark *mark = marks->files; mark < marks->files + marks->count; mark++) {
        const struct row row = row_of(&arena, marks, mark);
        const char *const lead = marks->count > 1 ? arena_format(&arena, "%s: ", row.file) : "";
        const char *const error = row_error(&arena, mark);

        output = arena_format(&arena, "%s%s: %s\n%s%s", output, row.file, status_name(mark->status),
                              error, error[0] ? "\n" : "");
        for (size_t i = 0; i < marks->criterion_count; i++)
            if (is_tested(&marks->criteria[i]))
                json_add(tests, test_json(&arena, lead, mark, &marks->criteria[i]));
        score += mark_points(marks, mark);
    }

    json_t *results =
        json_pack("{s:f, s:s, s:s, s:s, s:s, s:o, s:{s:o}}", "score", score, "output", output,
                  "output_format", "text", "test_output_format", "text", "test_name_format", "text",
                  "tests", tests, "extra_data", "sandbox", json_text(sandbox_words(&arena, marks)));
    const bool ok = json_dumpf(results, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(9)) == 0 &&
                    fputc('\n', stream) != EOF;
    json_decref(results);
    arena_free(&arena);
    return ok;
}
