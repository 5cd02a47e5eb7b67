/* A grid of characters for a problem to draw on. The story and the live view show the same
 * drawing. Anything that falls outside the grid is dropped. */
#ifndef MODEL_CANVAS_H
#define MODEL_CANVAS_H

#include "base/error.h"

enum {
    CANVAS_WIDTH = 80,
    CANVAS_HEIGHT = 16,
    SCENE_WIDTH = 44, /* the least that a scene is given */
    SCENE_HEIGHT = 11,
};

/* A tone may stress what the characters say, but must not be all that says it. */
enum tone {
    TONE_PLAIN,
    TONE_FAINT,
    TONE_BUSY,
    TONE_WAITING,
    TONE_WRONG,
};

struct cell {
    char glyph[5]; /* one UTF-8 character, one column wide; "" is a space */
    enum tone tone;
};

struct canvas {
    int width, height;
    struct cell cells[CANVAS_HEIGHT][CANVAS_WIDTH];
};

/* Draws how things stand now, on a canvas of any size: the whole scene, or only one row. */
struct picture {
    void (*draw)(const void *context, bool one_row, struct canvas *canvas);
    const void *context;
};

void canvas_clear(struct canvas *canvas, int width, int height);

/* Both return the column after what they drew. Draw with ASCII and the characters that
 * text_substitute, in base/text.c, has a stand-in for. */
int canvas_put(struct canvas *canvas, int x, int y, enum tone tone, const char *format, ...)
    PRINTF_LIKE(5);
int canvas_repeat(struct canvas *canvas, int x, int y, enum tone tone, const char *glyph,
                  int times);

/* A gauge of `width` columns, filled to `part` of `whole`. */
int canvas_gauge(struct canvas *canvas, int x, int y, enum tone tone, int width, int part,
                 int whole);

/* A frame, with a title in its top edge. */
void canvas_box(struct canvas *canvas, int x, int y, int width, int height, const char *title);

/* The columns of a row up to its last character. */
int canvas_row_width(const struct canvas *canvas, int y);

/* The digits of the highest of `count` numbers from 0. */
int digits_for(int count);

#endif
