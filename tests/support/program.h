/* Running ./run-problem as a user would. Every run is also checked to leave nothing behind.
 *
 * What these functions return lasts until the test ends, and needs no freeing. */
#ifndef TESTS_PROGRAM_H
#define TESTS_PROGRAM_H

#include "base/error.h"

#include <jansson.h>
#include <sys/types.h>

struct program {
    pid_t pid;    /* also its process group */
    int status;   /* its exit status, or minus the signal that killed it */
    char *out;    /* standard output so far */
    char *err;    /* standard error so far */
    json_t *json; /* standard output, if that is one JSON value */
    int pipes[2];
};

/* Run it to its end. The arguments are formatted, and then split at spaces. */
struct program *run_lab(const char *format, ...) PRINTF_LIKE(1);

/* The same for any command, through `sh -c`. There, $LAB_PROGRAM is run-problem. */
struct program *run_shell(const char *format, ...) PRINTF_LIKE(1);

/* The same in stages, for tests that act on a running program. */
struct program *start_lab(const char *format, ...) PRINTF_LIKE(1);
struct program *start_program(const char *const argv[]);
void await_output(struct program *program, const char *part);
void finish_program(struct program *program);

#define assert_status(program, expected)                                                           \
    ck_assert_msg((program)->status == (expected), "status %d, not %d: %.700s %.1500s",            \
                  (program)->status, expected, (program)->err, (program)->out)

/* A member of a JSON value by its path, as in "properties.no-deadlock" or "processes.0.pid". The
 * first returns NULL if it is missing; the others fail the test. */
json_t *json_at(json_t *value, const char *path);
const char *text_at(json_t *value, const char *path);
long long number_at(json_t *value, const char *path);

const char *lab_program(void);

/* Formatted text; a path in the source tree; a path in a folder that is removed after the test. */
char *text_of(const char *format, ...) PRINTF_LIKE(1);
char *source_path(const char *path);
char *scratch_path(const char *name);

char *read_file(const char *path);
void write_file(const char *path, const void *bytes, size_t size);

#endif
