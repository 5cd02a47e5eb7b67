/* Running a lesson. A lesson is an ordinary program that gives up at its first error, so it runs in
 * a process group of its own, and whatever it leaves is cleared away here. */
#ifndef PROCS_LESSONS_FRAME_RUN_H
#define PROCS_LESSONS_FRAME_RUN_H

#include "base/error.h"
#include "procs/lessons/frame/syllabus.h"

#include <stdint.h>

struct lesson_result {
    char output[8192]; /* what it printed, even if it then failed */
    bool timed_out;
    struct error error;
};

/* Call interrupt_catch first. If this returns false, `error` says why, or else interrupt_signal
 * does. */
bool lesson_run(const struct lesson *lesson, int64_t timeout, struct lesson_result *result);

/* Become the lesson, in this very process. */
_Noreturn void lesson_enter(const struct lesson *lesson, int argc, char **argv);

#endif
