/* A folder of submissions. */
#ifndef TESTS_CLI_GRADE_CLASS_H
#define TESTS_CLI_GRADE_CLASS_H

#include "tests/support/program.h"
#include "tests/support/suite.h"

/* Move to a new folder that holds right.c and wrong.c, two locks, and is given an empty $TMPDIR. */
void class_begin(void);

/* Copy a built-in mutex solution there, with the first `old` in it, if any, replaced by `new`. */
void submit(const char *name, const char *solution, const char *old, const char *new);

/* Copy Peterson's lock there, with a statement added to its entry, on line 25. */
void submit_with(const char *name, const char *statement);

/* Make a script that can be run. */
void write_script(const char *name, const char *text);

void write_text(const char *name, const char *text);
void assert_no_temporary_files(void);

/* For add_tests. It asks bubblewrap, not the lab, and says so if the answer is no. */
bool bubblewrap_works(void);

#endif
