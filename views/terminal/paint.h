/* Text on the open screen, clipped to rectangles. Like `say`, it keeps control characters off the
 * terminal and falls back to ASCII. */
#ifndef VIEWS_TERMINAL_PAINT_H
#define VIEWS_TERMINAL_PAINT_H

#include "base/text.h"

struct area {
    int x, y, width, height;
};

/* Cut a part off an area, and return that part. It is smaller than asked if the area is. */
struct area cut_top(struct area *area, int height);
struct area cut_bottom(struct area *area, int height);
struct area cut_left(struct area *area, int width);
struct area cut_right(struct area *area, int width);

/* One line at a place within an area, ending in "…" if it is too long. Returns the next column. */
int paint(struct area area, int x, int y, enum style style, const char *format, ...) PRINTF_LIKE(5);

/* A paragraph, folded at spaces. Returns the rows that all of it needs, so an area with no height
 * measures it. */
int paint_folded(struct area area, enum style style, const char *text);

/* A line from a column of the area's first row to its edge. */
void paint_rule(struct area area, int x);

/* Show what has been painted in an area in reverse video. */
void paint_reverse(struct area area, enum style style);

static inline int least_of(int a, int b)
{
    return a < b ? a : b;
}

static inline int most_of(int a, int b)
{
    return a > b ? a : b;
}

/* `least` wins if the two limits cross. */
static inline int clamp(int value, int least, int most)
{
    return most_of(least, least_of(value, most));
}

#endif
