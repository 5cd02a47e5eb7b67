/* --csv: the marks as a spreadsheet. */
#include "base/csv.h"
#include "base/interrupt.h"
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

/* A new file beside the sheet, or beside what a link leads to. Free both names. */
static int open_draft(const char *path, char **target, char **draft)
{
    if (!(*target = realpath(path, NULL)))
        *target = must_format("%s", path);
    *draft = must_format("%.*s.marks-XXXXXX", (int)(basename(*target) - *target), *target);
    return mkstemp(*draft);
}

bool marksheet_prepare(const struct grading *grading, const char *path)
{
    struct stat sheet, output;
    const bool exists = stat(path, &sheet) == 0;
    char *target, *draft;

    if (!exists && errno != ENOENT)
        die_of_open("--csv", path);
    if (strcmp(path, "-") == 0 ||
        (exists && !S_ISCHR(sheet.st_mode) && fstat(STDOUT_FILENO, &output) == 0 &&
         same_file(&sheet, &output)))
        return false;
    refuse_submission(grading, path);
    errno = EISDIR;
    if (exists && (S_ISDIR(sheet.st_mode) || access(path, W_OK) != 0))
        die_of_open("--csv", path);
    if (exists && !S_ISREG(sheet.st_mode))
        return true;

    const int trial = open_draft(path, &target, &draft);
    const int reason = trial >= 0 && unlink(draft) == 0 && close(trial) == 0 ? 0 : errno;
    free(target);
    free(draft);
    if ((errno = reason) != 0)
        die_of_open("--csv", path);
    return true;
}

static bool write_and_close(const struct grading *grading, FILE *stream)
{
    if (!stream)
        return false;
    marksheet_write(grading, stream);

    const bool written = !ferror(stream);
    return fclose(stream) == 0 && written;
}

static bool replace(const struct grading *grading, const char *path, mode_t mode)
{
    char *target, *draft;
    const int file = open_draft(path, &target, &draft);
    const bool ok = file >= 0 && write_and_close(grading, fdopen(file, "w")) &&
                    (chmod(draft, mode) == 0 || errno == EPERM) && /* FAT has no modes */
                    rename(draft, target) == 0;
    const int reason = errno;

    if (!ok && file >= 0)
        (void)unlink(draft); /* the first failure is the one to report */
    free(target);
    free(draft);
    errno = reason;
    return ok;
}

bool marksheet_save(const struct grading *grading, const char *path, struct error *error)
{
    const mode_t mask = umask(0);
    struct stat old;
    bool ok = true;

    umask(mask);
    if (stat(path, &old) != 0)
        ok = replace(grading, path, 0666 & ~mask);
    else if (!S_ISREG(old.st_mode))
        ok = write_and_close(grading, fopen(path, "we"));
    else if (interrupt_signal() && old.st_size > 0)
        complain("grading was cut short, so %s has been left as it was", path);
    else
        ok = replace(grading, path, old.st_mode & 0777);
    return ok || error_failed(error, "write failed for %s: %s", path, strerror(errno));
}
