/* The panel of shared objects. */
#ifndef VIEWS_TERMINAL_VARIABLES_H
#define VIEWS_TERMINAL_VARIABLES_H

#include "model/waits.h"
#include "views/terminal/paint.h"

/* In columns. If they do not all fit it shows the page that has the `marked` one, which may be
 * NO_OBJECT, or the `page`th after that. */
void variables_draw(struct area area, const struct moment *moment, int marked, int page);

/* What the panel needs in one direction, up to `most`, given its size in the other. */
int variables_height(const struct moment *moment, int width, int most);
int variables_width(const struct moment *moment, int height, int most);

/* An object's state in a word or two: "3", "free", "worker 1", "2 asleep". */
void describe_object(const struct moment *moment, int object, char text[SENTENCE_SIZE]);

#endif
