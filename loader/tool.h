/* Running another program, such as the compiler, and keeping what it says. */
#ifndef LOADER_TOOL_H
#define LOADER_TOOL_H

#include "base/error.h"

enum tool_ending {
    TOOL_SUCCEEDED,
    TOOL_FAILED,
    TOOL_MISSING,
    TOOL_LATE, /* or a signal came to the lab */
};

struct tool_run {
    enum tool_ending ending;
    char output[6000]; /* the start of its standard output and standard error */
};

/* `input` becomes its standard input; -1 gives it none. It and all its children are gone when this
 * returns. False means that the system refused. */
bool tool_run(const char *const arguments[], int input, int seconds, struct tool_run *run,
              struct error *error);

#endif
