/* --csv: the marks as a spreadsheet. */
#include "base/csv.h"
#include "views/grade/report.h"
#include "views/grade/row.h"

enum {
    FIXED_COLUMNS = 7
};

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
        struct row row = row_of(marks, mark);
        const char *cells[COUNT_OF(heads)] = {
            mark->file,   status_name(mark->status), row.broken, row.why, row.replay, row.options,
            row.own_sizes};

        for (size_t i = FIXED_COLUMNS; i < columns; i++)
            cells[i] = json_text_at(properties, heads[i]);
        csv_row(stream, cells, columns);
        row_free(&row);
    }
    return !ferror(stream);
}
