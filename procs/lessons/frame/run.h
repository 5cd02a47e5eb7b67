/* Running a lesson. A lesson is an ordinary program that gives up at its first error, so it runs in
 * a process group of its own, and whatever it leaves is cleared away here. */
#ifndef PROCS_LESSONS_FRAME_RUN_H
#define PROCS_LESSONS_FRAME_RUN_H

#include "model/lesson.h"

#include <stdint.h>

/* In teaching order, from table.c. The last has a NULL name. */
extern const struct lesson lessons[];

/* Call interrupt_catch first. If this returns false, `error` says why, or else `interrupted` does.
 */
bool lesson_run(const struct lesson *lesson, int64_t timeout, struct lesson_result *result);

/* Become the lesson, in this very process. */
_Noreturn void lesson_enter(const struct lesson *lesson, int argc, char **argv);

#endif
