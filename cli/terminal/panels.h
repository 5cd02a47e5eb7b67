/* The parts that --live and --step share. None of them knows a problem. */
#ifndef CLI_TERMINAL_PANELS_H
#define CLI_TERMINAL_PANELS_H

#include "cli/request.h"
#include "cli/terminal/paint.h"
#include "procs/waits.h"

/* Begin a frame with its top row: what is running and, on the right, `state`. Returns the rest. */
struct area panel_frame(const struct request *request, const char *state);

/* A ruled heading. Returns the area below it. */
struct area panel_heading(struct area area, const char *title);

struct key_help {
    const char *key, *action; /* with no action, it is left out */
};

/* As many as fit on a row, but always the last. */
void panel_keys(struct area area, const struct key_help keys[], size_t count);

/* The problem's scene or, where that does not fit, its one-line picture. */
void panel_picture(struct area area, const struct problem *problem, const struct tally *tally);

/* The shared objects, in columns. If they do not all fit it shows the page that has the `marked`
 * one, which may be NO_OBJECT, or the `page`th after that. */
void panel_variables(struct area area, const struct moment *moment, int marked, int page);

/* The rows that panel_variables would like at this width. */
int panel_variables_height(int width, const struct moment *moment);

/* An object's state in a word or two: "3", "free", "worker 1", "2 asleep". */
void describe_object(const struct moment *moment, int object, char text[SENTENCE_SIZE]);

/* "NAME is violated: why.", for one property of a set that is not empty; then the others' names. */
void describe_broken(const struct request *request, const struct referee *referee,
                     property_set broken, char text[2 * SENTENCE_SIZE]);

#endif
