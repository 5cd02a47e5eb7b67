/* A stepped run that can go back as well as forward.
 *
 * A real process cannot take a step back. So going back ends the processes, forks new ones, and
 * leads them through the moves that are kept. */
#ifndef VIEWS_TERMINAL_HISTORY_H
#define VIEWS_TERMINAL_HISTORY_H

#include "cli/run/show.h"

struct history {
    struct show *show;
    struct listener listener;
    struct stepper stepper;

    /* The moves made, and after them those that lie ahead: undone, given, or hinted at. If it
     * loops, the position after its last move is followed by one more, where the loop goes on for
     * ever. */
    struct schedule line;
    size_t position;
    site_id sites[MAX_SCHEDULED_WORKERS]; /* where each worker is, or comes to next */

    /* States that broke a property by themselves, as a deadlock does. Only the explorer sees those.
     */
    struct finding {
        size_t position;
        struct insight insight;
        property_set broken;
    } findings[MAX_PROPERTIES];
    size_t finding_count;

    /* The events file gets only the final history, so until then they are held here. */
    FILE *events_file;
    char *events;
    size_t events_size;
};

/* It dies if the show's schedule cannot be read, or its files cannot be made. */
void history_open(struct history *history, struct show *show);

/* Each of these returns false, with the show's error, if the run cannot go on. */

/* Begin at the end of the show's schedule, if it has one. */
bool history_start(struct history *history);

/* To any position up to history_end. */
bool history_go(struct history *history, size_t position);

/* Make a possible move. Unless it is the next on the line, it replaces all that lay ahead. */
bool history_move(struct history *history, struct move move);

/* Have `plan` lie ahead. */
bool history_plan(struct history *history, const struct schedule *plan);

/* Whether the processes are all still there. */
bool history_is_sound(struct history *history);

size_t history_end(const struct history *history);

/* The moves made up to a position, as a schedule that borrows the line's. */
struct schedule history_until(const struct history *history, size_t position);

/* Write the events, and give the show's report the command that repeats it all. */
void history_hand_over(struct history *history);

void history_close(struct history *history);

#endif
