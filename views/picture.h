/* A problem's drawing, on a terminal. */
#ifndef VIEWS_PICTURE_H
#define VIEWS_PICTURE_H

#include "base/text.h"
#include "model/canvas.h"

enum style style_of_tone(enum tone tone);

/* One row, with no spaces after it and no line end. */
void picture_say_row(const struct canvas *canvas, int y);

/* The whole scene, between blank lines, if the terminal is wide enough. */
void picture_say(struct picture picture);

#endif
