/* The lessons, and what one of them showed, as text or JSON. */
#ifndef VIEWS_LESSON_H
#define VIEWS_LESSON_H

#include "model/lesson.h"

void lessons_say(const struct lesson_info all[], size_t count);
void lessons_print_json(const struct lesson_info all[], size_t count);

/* Both cut the result's output into lines, where it is. */
void lesson_say(const struct lesson_info *lesson, struct lesson_result *result, bool quiet);
void lesson_print_json(const struct lesson_info *lesson, struct lesson_result *result);

#endif
