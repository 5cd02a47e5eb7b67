/* Running another program, such as the compiler, and keeping what it says. */
#ifndef LOADER_SUBPROCESS_H
#define LOADER_SUBPROCESS_H

#include "base/error.h"

enum subprocess_ending {
    SUBPROCESS_SUCCEEDED,
    SUBPROCESS_FAILED,
    SUBPROCESS_KILLED, /* by a signal */
    SUBPROCESS_MISSING,
    SUBPROCESS_LATE, /* or a signal came to the lab */
};

struct subprocess {
    /* Set by the caller: give it less memory, and smaller files, by more than any ordinary C file
     * adds to a compiler's needs. */
    bool lower_limits;

    int input; /* also the caller's: a descriptor for its standard input, or 0 for none */

    enum subprocess_ending ending;
    int status;           /* that it exited with */
    char output[1 << 16]; /* the start of its standard output and standard error */
};

/* It speaks in the C locale. It and all its children are gone when this
 * returns. False means that the system refused. */
bool subprocess_run(const char *const arguments[], int seconds, struct subprocess *run,
                    struct error *error);

#endif
