/* The steps of a walk, in words and in JSON. Counterexamples and replays are told alike. */
#ifndef VIEWS_STEPS_H
#define VIEWS_STEPS_H

#include "base/json.h"
#include "model/walk.h"

/* What the step's operation did, as in "reads want[1] = 0". It is "" for an idle worker's return,
 * which its event tells. */
void step_describe(const struct walk *walk, const struct step *step, char text[SENTENCE_SIZE]);

/* The steps that a story shows: all of them, but of a loop only the first time round. */
size_t steps_told(const struct walk *walk);

/* A table with a column for each process, and the source line of each step. */
void steps_say(const struct walk *walk);

json_t *steps_json(const struct walk *walk);

#endif
