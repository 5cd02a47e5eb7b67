/* Students' files, made from the fixtures. */
#ifndef TESTS_LOADER_DRAFT_H
#define TESTS_LOADER_DRAFT_H

#include "tests/support/program.h"
#include "tests/support/suite.h"

/* What goes into the holes of tests/fixtures/lock.c. */
struct draft {
    const char *top, *init, *enter, *descriptor;
};

/* A draft that must be refused, with words of the cause and of the cure. */
struct mistake {
    struct draft draft;
    const char *cause, *cure;
    const char *line; /* a part of the line that must be named, if one must */
};

#define IN_ENTER(code, cause, cure)                                                                \
    {                                                                                              \
        {.enter = (code)}, cause, cure, code                                                       \
    }

/* Work in an empty folder, with $TMPDIR in it. */
void enter_scratch(void);
void assert_no_temporary_files(void);

char *fixture(const char *name);
char *replaced(const char *text, const char *old,
               const char *new); /* every one; there must be one */
int line_with(const char *text, const char *part);
void save(const char *name, const char *text);
void save_script(const char *name, const char *commands);

/* Enter the scratch folder, and save the draft there as mine.c. Returns its text. */
char *save_draft(const struct draft *draft);

/* Under one command, such as "check mutex"; and under both a check and a free run. */
void assert_refused_by(const char *command, const struct mistake *mistake);
void assert_refused(const struct mistake *mistake);

#endif
