/* Marks as a table, TAP, JSON, a sheet, an autograder's results, or a page for each hand-in. */
#ifndef VIEWS_GRADE_GRADE_H
#define VIEWS_GRADE_GRADE_H

#include "model/marks.h"
#include "model/report.h"

#include <stdio.h>

enum grade_format {
    FORMAT_TEXT,
    FORMAT_TOTALS, /* the table's last lines alone */
    FORMAT_JSON,
    FORMAT_TAP,
    FORMAT_NONE, /* one of the writers below has standard output */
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

/* Each is an output_writer for a struct marks. */
bool grade_write_csv(FILE *stream, const void *data);
bool grade_write_gradescope(FILE *stream, const void *data);
bool grade_write_junit(FILE *stream, const void *data);

/* For Moodle's VPL, on a scale from `lowest` to `highest`. */
bool grade_write_vpl(FILE *stream, const struct marks *marks, double lowest, double highest);

/* The path of each hand-in's page in a folder. */
const char *const *feedback_paths(struct arena *arena, const char *folder,
                                  const struct marks *marks);

/* Write a hand-in's page, and release its data. */
bool feedback_write(const char *path, const struct marks *marks, struct mark *mark,
                    struct error *error);

/* In a job's process, which has no use for standard output: an object with the members "result",
 * "stories" and, if it is wanted, "page" of a mark. */
json_t *grade_describe(const struct report *report, bool with_page);

#endif
