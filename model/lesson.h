/* A lesson about processes, and the result of running it. */
#ifndef MODEL_LESSON_H
#define MODEL_LESSON_H

#include "base/embedded.h"
#include "base/status.h"

struct lesson_info {
    const char *name, *summary, *manual;
    const struct embedded_file *source; /* its opening comment explains what it shows */
};

struct lesson_result {
    char output[8192]; /* what it printed, even if it then failed */
    enum status status;
    bool timed_out;
    int interrupted; /* the signal that cut it short, or 0 */
    struct error error;
};

#endif
