/* Marks as a table, TAP, JSON or CSV. */
#ifndef VIEWS_GRADE_H
#define VIEWS_GRADE_H

#include "model/marks.h"

#include <stdio.h>

enum grade_format {
    FORMAT_TEXT,
    FORMAT_TOTALS, /* the table's last lines alone */
    FORMAT_JSON,
    FORMAT_TAP,
    FORMAT_CSV,
};

/* Standard output, which gets each mark as soon as those before it are known. */
struct grade_view {
    enum grade_format format;
    int name_width;
    size_t printed;
};

void grade_print_start(struct grade_view *view, const struct marks *marks);
void grade_print_progress(struct grade_view *view, const struct marks *marks);
void grade_print_end(const struct grade_view *view, const struct marks *marks);

/* An output_writer for a struct marks. */
bool grade_write_csv(FILE *stream, const void *data);

#endif
