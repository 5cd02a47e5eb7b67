/* For pages: the tree of a program's processes and threads, and who waits for whom. */
#ifndef PROGRAMS_STORY_SCENE_H
#define PROGRAMS_STORY_SCENE_H

#include "programs/story/teller.h"

/* As snapshot_add, and the snapshot gets a scene. */
void scene_take_snapshot(struct teller *teller);

/* After snapshots_finish: redraw the last scene. The end may know who is stuck, and may come after
 * steps that are not told. */
void scene_show_end(struct teller *teller);

#endif
