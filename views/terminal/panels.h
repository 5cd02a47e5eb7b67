/* The parts that --live and --step share. None of them knows a problem. */
#ifndef VIEWS_TERMINAL_PANELS_H
#define VIEWS_TERMINAL_PANELS_H

#include "model/report.h"
#include "views/terminal/paint.h"

/* Begin a frame with its top row: what is running and, on the right, `state`. Returns the rest. */
struct area panel_frame(const struct heading *heading, const char *state);

/* A ruled heading. Returns the area below it. */
struct area panel_heading(struct area area, const char *title);

struct key_help {
    const char *key, *action; /* with no action, it is left out */
};

/* As many as fit on a row, but always the last. */
void panel_keys(struct area area, const struct key_help keys[], size_t count);

/* The scene or, where that does not fit, its one-line picture. */
void panel_picture(struct area area, struct picture picture);

enum {
    LINE_SIZE = 1024
};

/* "NAME is violated: why.", for one property of a set that is not empty; then the others' names.
 * Returns whether any of them is required. */
bool describe_broken(const struct report *report, uint32_t broken, char text[LINE_SIZE]);

#endif
