/* Writing a small program, and having the lab check it and replay its faults. */
#ifndef TESTS_PROGRAMS_HOMEWORK_H
#define TESTS_PROGRAMS_HOMEWORK_H

#include "tests/support/program.h"

/* Write a file in the scratch folder, which becomes the working folder. The usual headers are
 * included on line 1, so the text starts on line 2. SHARED(size) maps shared memory. */
void write_program(const char *name, const char *text);

/* `run-problem check ARGUMENTS --json`, through the shell. */
struct program *check_json_of(const char *arguments);

/* The names of the properties with this answer, with a space between them. */
const char *properties_that(json_t *report, const char *answer);

/* Run the lab with these arguments and --json. */
struct program *run_replay(json_t *arguments);

/* Each violated property of a check is violated again by its replay. */
void assert_faults_replay(json_t *report);

#define MAIN(body) "int main(int argc, char **argv) { " body "; }"
#define CRASHES "no-crash clean-exit"

/* A row of a table of programs. */
struct homework {
    const char *options, *text;
    const char *violated; /* as properties_that gives them */
    const char *says;     /* somewhere in the report, unless it is NULL */
};

/* Write it as hw.c, and check it. Every answer must be definite. Returns the report. */
json_t *assert_judged_rightly(const struct homework *homework);

#endif
