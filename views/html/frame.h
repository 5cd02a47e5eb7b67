/* A scene's lines, and a short way to send many lists that differ little. */
#ifndef VIEWS_HTML_FRAME_H
#define VIEWS_HTML_FRAME_H

#include "base/json.h"

/* The lines of a scene from canvas_text, as an array. */
json_t *frame_lines(const char *frame);

/* The items of the array `now` that differ from those of `*before`, by index, in a new object. Then
 * `now` takes the place of `*before`, which starts as NULL and is the caller's to release. */
json_t *changes_since(json_t **before, json_t *now);

#endif
