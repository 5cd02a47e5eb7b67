/* Marks as a sheet. */
#include "base/csv.h"
#include "views/grade/grade.h"
#include "views/grade/row.h"

enum {
    FIRST_COLUMNS = 7, /* before the properties */
    LAST_COLUMNS = 2,
};

bool grade_write_csv(FILE *stream, const void *data)
{
    const struct marks *marks = data;
    const size_t last = FIRST_COLUMNS + marks->criterion_count;
    const char *heads[FIRST_COLUMNS + MAX_PROPERTIES + LAST_COLUMNS] = {
        "file", "verdict", "broken", "why", "replay", "options", "own-sizes"};

    for (size_t i = 0; i < marks->criterion_count; i++)
        heads[FIRST_COLUMNS + i] = marks->criteria[i].name;
    heads[last] = "points";
    heads[last + 1] = "sandbox";
    csv_row(stream, heads, last + LAST_COLUMNS);

    for (const struct mark *mark = marks->files; mark < marks->files + marks->count; mark++) {
        struct arena arena = {0};
        const struct row row = row_of(&arena, marks, mark);
        const char *cells[COUNT_OF(heads)] = {
            mark->file,   status_name(mark->status), row.broken, row.why, row.replay, row.options,
            row.own_sizes};

        for (size_t i = 0; i < marks->criterion_count; i++)
            cells[FIRST_COLUMNS + i] = mark_answer(mark, &marks->criteria[i]);
        cells[last] = row.points;
        cells[last + 1] = marks->sandboxed ? "bubblewrap" : "none";
        csv_row(stream, cells, last + LAST_COLUMNS);
        arena_free(&arena);
    }
    return !ferror(stream);
}
