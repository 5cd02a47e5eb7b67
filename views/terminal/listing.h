/* The source, shown once, with each process's key beside its next line. */
#ifndef VIEWS_TERMINAL_LISTING_H
#define VIEWS_TERMINAL_LISTING_H

#include "model/story.h"
#include "views/terminal/paint.h"

/* As things stand at a story's end. Where not everything fits, the lines nearest to a task stay. */
void listing_draw(struct area area, const struct story *story);

#endif
