/* Judging one schedule, in the model alone. */
#ifndef PROGRAMS_FOLLOW_H
#define PROGRAMS_FOLLOW_H

#include "programs/search/stuck.h"

/* Whether the state that is loaded is a deadlock, or an end. Where threads can still move, that
 * takes a short search, after which the state is loaded again and `schedule` has its sites back. */
enum outcome follow_judge_state(struct findings *findings, const struct schedule *schedule,
                                uint8_t stuck[MAX_THREADS]);

/* Each property that it breaks gets a finding, with the part of the schedule that leads there.
 * Returns how it ends. A schedule that is not possible is an error, in the findings. */
enum outcome follow_judge(struct findings *findings, const struct schedule *schedule);

#endif
