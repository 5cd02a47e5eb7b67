/* The panel of shared variables, as they are at a story's end. */
#ifndef VIEWS_TERMINAL_VARIABLES_H
#define VIEWS_TERMINAL_VARIABLES_H

#include "model/story.h"
#include "views/terminal/paint.h"

/* In columns. If they do not all fit it shows the page that has the `marked` one, which may be
 * NO_VARIABLE, or the `page`th after that. */
void variables_draw(struct area area, const struct story *story, int marked, int page);

/* What the panel needs in one direction, up to `most`, given its size in the other. */
int variables_height(const struct story *story, int width, int most);
int variables_width(const struct story *story, int height, int most);

#endif
