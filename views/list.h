/* What `list` prints, drawn from the values that `list --json` gives. */
#ifndef VIEWS_LIST_H
#define VIEWS_LIST_H

#include <jansson.h>

void list_say_problems(const json_t *list);
void list_say_problem(const json_t *problem);
void list_say_examples(const json_t *list);

#endif
