/* The parts that --live and --step share. None of them knows a problem. */
#ifndef VIEWS_TERMINAL_PANELS_H
#define VIEWS_TERMINAL_PANELS_H

#include "model/waits.h"
#include "problems/request.h"
#include "views/terminal/paint.h"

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

int widest_worker_name(const struct workload *workload);

/* "NAME is violated: why.", for one property of a set that is not empty; then the others' names. */
void describe_broken(const struct request *request, const struct observer *observer,
                     property_set broken, char text[2 * SENTENCE_SIZE]);

#endif
