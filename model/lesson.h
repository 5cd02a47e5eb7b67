/* A lesson about processes, and the result of running it. */
#ifndef MODEL_LESSON_H
#define MODEL_LESSON_H

#include "base/status.h"

/* Its source is procs/lessons/NAME.c, whose opening comment explains what it shows. */
struct lesson {
    const char *name;
    const char *summary;
    const char *manual; /* the pages to read next */

    /* Its main, in whichever form it has. One that takes arguments can start itself again as
     * `run-problem lesson NAME --guest ARGUMENT`. */
    int (*main)(void);
    int (*main_with_arguments)(int argc, char **argv);
};

struct lesson_result {
    char output[8192]; /* what it printed, even if it then failed */
    enum status status;
    bool timed_out;
    int interrupted; /* the signal that cut it short, or 0 */
    struct error error;
};

#endif
