/* The lessons, and what one of them showed, as text or JSON. */
#ifndef VIEWS_LESSON_H
#define VIEWS_LESSON_H

#include "model/lesson.h"

/* The last has a NULL name. */
void lessons_say(const struct lesson all[]);
void lessons_print_json(const struct lesson all[]);

/* For NULL, the header that the lessons share. */
void lesson_say_source(const struct lesson *lesson);

/* Both cut the result's output into lines, where it is. */
void lesson_say(const struct lesson *lesson, struct lesson_result *result, bool quiet);
void lesson_print_json(const struct lesson *lesson, struct lesson_result *result);

#endif
