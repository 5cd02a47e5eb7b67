/* The parts of a report in text that checks and runs share. */
#ifndef VIEWS_STORY_H
#define VIEWS_STORY_H

#include "model/report.h"

/* "barber, solution display: --barbers=3 --chairs=5 --customers=20", with no line end. */
void heading_say(const struct heading *heading);
void options_say(json_t *options); /* only those, each after a space */

/* A table with a column for each task, and the source line of each step. */
void story_say_steps(const struct story *story);

/* Who is waiting for what at the end, if that is worth listing. */
void story_say_stuck(const struct story *story);

/* A sentence as a paragraph of its own: with a capital letter and a full stop. */
void say_sentence(const char *sentence);

#endif
