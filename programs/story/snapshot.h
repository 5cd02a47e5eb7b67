/* How the tasks stand in the state that is loaded, for a story. */
#ifndef PROGRAMS_STORY_SNAPSHOT_H
#define PROGRAMS_STORY_SNAPSHOT_H

#include "programs/story/teller.h"

/* The story's number for what a thread's call works on, or NO_VARIABLE. */
int teller_subject(struct teller *teller, const struct thread *thread);

/* Whom a thread that cannot move is waiting for, if that is one task; or NULL. */
const struct thread *awaited_thread(const struct thread *thread);

/* For a page. Without one this does nothing. */
void snapshot_add(struct teller *teller);

/* Set the story's end, and give the earlier snapshots the tasks that came later. `stuck` has an
 * enum stuck for each thread, or is NULL. */
void snapshots_finish(struct teller *teller, const uint8_t stuck[MAX_THREADS]);

#endif
