/* A run's story: a line for each event, beside the problem's one-line picture. */
#ifndef CLI_RUN_STORY_H
#define CLI_RUN_STORY_H

#include "problems/problem.h"

void story_tell(const struct problem *problem, const struct tally *tally,
                const struct numbered_event *numbered, property_set broken);

#endif
