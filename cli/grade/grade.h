/* Grading: the same check for many files, each in a process of its own. */
#ifndef CLI_GRADE_GRADE_H
#define CLI_GRADE_GRADE_H

#include "cli/request.h"

#include <stdio.h>

enum {
    MAX_JOBS = 256
};

struct mark {
    const char *file; /* as it was typed; NULL for a trial of the compiler alone */
    char *path;       /* the same, in a form that --solution cannot take for a built-in name */
    bool started;
    enum status status;
    json_t *result; /* NULL until it is known */
};

enum grade_format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_TAP,
    FORMAT_CSV,
};

struct grading {
    struct {
        struct request request;
        struct check_settings settings;
    } pattern;            /* what the teacher asked for */
    struct request usual; /* what that comes to, for a solution that supports any size */
    double seconds;
    int megabytes, jobs;
    enum grade_format format; /* of standard output */

    struct mark *marks;
    size_t count;
};

/* A booth that cannot write its result exits with this plus errno. */
enum {
    BOOTH_UNWRITTEN = 120
};

/* In a new process: check one file under the limits, write its result to `out` as JSON, and end. */
_Noreturn void booth_check(const struct grading *grading, const struct mark *mark, int out);

/* Give each mark its result. `show`, unless it is NULL, gets each index in order, as soon as it
 * can. After a signal, the files that are left are inconclusive. */
void pool_run(const struct grading *grading, struct mark marks[], size_t count,
              void (*show)(const struct grading *grading, size_t index));

/* Standard output, in the grading's format. The last returns the status to exit with. */
void grade_show_begin(const struct grading *grading);
void grade_show_mark(const struct grading *grading, size_t index);
enum status grade_show_end(const struct grading *grading);

/* --csv. The first dies unless the path will do, and changes nothing there. It returns false if the
 * path is standard output. The second replaces the file whole, or not at all. */
bool marksheet_prepare(const struct grading *grading, const char *path);
bool marksheet_save(const struct grading *grading, const char *path, struct error *error);
void marksheet_write(const struct grading *grading, FILE *stream);

#endif
