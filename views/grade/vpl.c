/* Marks as Moodle's VPL reads them. In its comment, a line that starts with - is a title, and one
 * that starts with > is preformatted. A failure to write stays on the stream. */
#include "views/grade/grade.h"
#include "views/grade/row.h"

#include <string.h>

/* The > also keeps a student's text from being taken for a grade, or for the end of the comment. */
static void write_block(FILE *stream, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");

        (void)fprintf(stream, ">%.*s\n", (int)length, text);
        text += length + (text[length] != '\0');
    }
}

static void write_comment(FILE *stream, const struct marks *marks, const struct mark *mark)
{
    struct arena arena = {0};
    const char *const error = row_error(&arena, mark);

    (void)fprintf(stream, "-%s: %s, with %g of %g points\n", row_of(&arena, marks, mark).file,
                  status_name(mark->status), mark_points(marks, mark), marks_most_points(marks));
    write_block(stream, error);
    for (size_t i = 0; i < marks->criterion_count && !error[0]; i++) {
        const struct finding finding = finding_of(&arena, mark, &marks->criteria[i]);

        if (!is_tested(&marks->criteria[i]))
            continue;
        (void)fprintf(stream, "-%s %s\n", marks->criteria[i].name, finding.words);
        write_block(stream, finding.detail);
    }
    arena_free(&arena);
}

bool grade_write_vpl(FILE *stream, const struct marks *marks, double lowest, double highest)
{
    struct arena arena = {0};
    double share = 0;

    /* VPL shows a line outside the comment only with the raw output. */
    (void)fprintf(stream, "sandbox: %s\n<|--\n", sandbox_words(&arena, marks));
    for (const struct mark *mark = marks->files; mark < marks->files + marks->count; mark++) {
        write_comment(stream, marks, mark);
        share += mark_points(marks, mark) / marks_most_points(marks) / (double)marks->count;
    }
    (void)fprintf(stream, "--|>\nGrade :=>> %.2f\n", lowest + share * (highest - lowest));
    arena_free(&arena);
    return !ferror(stream);
}
