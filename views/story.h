/* The parts of a report in text that checks and runs share. */
#ifndef VIEWS_STORY_H
#define VIEWS_STORY_H

#include "model/report.h"

/* "barber, solution display: --barbers=3 --chairs=5 --customers=20", and then any more options. */
void heading_say(const struct heading *heading, const char *settings);
void options_append(char *text, size_t size, json_t *options); /* each after a space */

/* A check's measure, as a word or a whole number. The text lasts until the next call. */
const char *measure_text(const struct measure *measure);

/* A table of the steps, with the source line of each. Repeats are folded. */
void story_say_steps(const struct story *story);

/* Who is waiting for what at the end, if that is worth listing. */
void story_say_stuck(const struct story *story);

/* A sentence as a paragraph of its own: with a capital letter and a full stop. */
void say_sentence(const char *sentence);

#endif
