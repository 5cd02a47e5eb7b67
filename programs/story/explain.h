/* From a schedule that breaks a property to its story: the steps that matter, what went wrong, and
 * the usual cure. */
#ifndef PROGRAMS_STORY_EXPLAIN_H
#define PROGRAMS_STORY_EXPLAIN_H

#include "programs/story/teller.h"

/* Tell all of a schedule, which must be possible. Of a long one, only the end is written down. */
struct teller *tell_schedule(const struct program *program, const struct schedule *schedule,
                             bool keeps_all);

/* `hint` is optional, and is added to the advice. */
struct story *explain(const struct program *program, const struct report *report,
                      enum program_property property, const struct finding *finding,
                      const char *hint);

/* The arguments of a run that follows a schedule. */
json_t *replay_arguments(const struct program *program, const struct schedule *schedule);

#endif
