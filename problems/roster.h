/* Lists of workers, for pictures: who is inside, who waits, who is outside.
 *
 * A worker is shown by its index, after its role's initial where there are several roles: "R2".
 * Those who are trying come in the order in which they asked. Servers are left out. */
#ifndef PROBLEMS_ROSTER_H
#define PROBLEMS_ROSTER_H

#include "model/canvas.h"
#include "model/tally.h"

/* The first row, from column `left` on, as in "[R0 R2] ← W0 ← R1". `tone` is for those inside. */
void roster_line(const struct tally *tally, struct canvas *canvas, int left, enum tone tone);

/* A frame for each phase; `title` and `tone` are for those inside. The last row of the scene,
 * SCENE_HEIGHT - 1, is left to the caller. */
void roster_scene(const struct tally *tally, struct canvas *canvas, const char *title,
                  enum tone tone);

#endif
