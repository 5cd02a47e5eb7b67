/* A problem's drawing, on a terminal. */
#ifndef CLI_PICTURE_H
#define CLI_PICTURE_H

#include "cli/text.h"
#include "problems/canvas.h"

enum style style_of_tone(enum tone tone);

/* One row, with no spaces after it and no line end. */
void picture_say_row(const struct canvas *canvas, int y);

#endif
