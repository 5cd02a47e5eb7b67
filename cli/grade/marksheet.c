/* --csv: the marks as a spreadsheet. */
#include "base/csv.h"
#include "base/interrupt.h"
#include "base/output-file.h"
#include "cli/grade/row.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIXED_COLUMNS = 7
};

void marksheet_write(const struct grading *grading, FILE *stream)
{
    const struct problem *problem = grading->usual.problem;
    const size_t columns = FIXED_COLUMNS + problem->property_count;
    const char *heads[FIXED_COLUMNS + MAX_PROPERTIES] = {"file",   "verdict", "broken",   "why",
                                                         "replay", "options", "own-sizes"};

    for (size_t i = 0; i < problem->property_count; i++)
        heads[FIXED_COLUMNS + i] = problem->properties[i].name;
    csv_row(stream, heads, columns);

    for (const struct mark *mark = grading->marks; mark < grading->marks + grading->count; mark++) {
        const json_t *properties = json_object_get(mark->result, "properties");
        struct row row = row_of(problem, mark);
        const char *cells[COUNT_OF(heads)] = {
            mark->file,   status_name(mark->status), row.broken, row.why, row.replay, row.options,
            row.own_sizes};

        for (size_t i = FIXED_COLUMNS; i < columns; i++)
            cells[i] = json_string_value(json_object_get(properties, heads[i]));
        csv_row(stream, cells, columns);
        row_free(&row);
    }
}

static bool same_file(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

/* `--csv *.c` would take the first submission for the sheet. */
static void refuse_submission(const struct grading *grading, const char *path)
{
    const char *const ending = strrchr(path, '.');
    bool submission = ending && strcasecmp(ending, ".c") == 0;
    struct stat sheet, file;

    for (size_t i = 0; i < grading->count && !submission && stat(path, &sheet) == 0; i++)
        submission = stat(grading->marks[i].file, &file) == 0 && same_file(&sheet, &file);
    if (submission)
        die(STATUS_INVALID,
            "--csv=%s looks like a submission: name another file, such as marks.csv", path);
}

bool marksheet_prepare(const struct grading *grading, const char *path)
{
    struct stat sheet, output;
    const bool exists = stat(path, &sheet) == 0;

    if (!exists && errno != ENOENT)
        die_of_open("--csv", path);
    if (strcmp(path, "-") == 0 ||
        (exists && !S_ISCHR(sheet.st_mode) && fstat(STDOUT_FILENO, &output) == 0 &&
         same_file(&sheet, &output)))
        return false;
    refuse_submission(grading, path);
    (void)output_check("--csv", path);
    return true;
}

static bool write_sheet(FILE *stream, const void *grading)
{
    marksheet_write(grading, stream);
    return !ferror(stream);
}

bool marksheet_save(const struct grading *grading, const char *path, struct error *error)
{
    struct stat old;

    if (!interrupt_signal() || stat(path, &old) != 0 || !S_ISREG(old.st_mode) || old.st_size == 0)
        return output_write(path, NULL, write_sheet, grading, error);
    complain("grading was cut short, so %s has been left as it was", path);
    return true;
}
