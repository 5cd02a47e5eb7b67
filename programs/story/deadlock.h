/* What to say of a deadlock: who waits for whom, and which classic mistake that looks like. */
#ifndef PROGRAMS_STORY_DEADLOCK_H
#define PROGRAMS_STORY_DEADLOCK_H

#include "programs/story/explanation.h"

/* The story's end must be set, and its last state loaded. */
void explain_deadlock(struct explanation *it, const uint8_t stuck[MAX_THREADS]);

#endif
