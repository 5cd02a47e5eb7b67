/* The value of something that a story's steps have touched, in the state that is loaded. */
#ifndef PROGRAMS_STORY_VALUES_H
#define PROGRAMS_STORY_VALUES_H

#include "programs/story/teller.h"

/* What the call that a thread stands at works on. */
void variable_note(struct variable_notes *notes, const struct thread *thread);

struct variable_state variable_describe(struct teller *teller, const struct variable_notes *notes);

#endif
