/* A stepped run that can go back as well as forward.
 *
 * A real process cannot take a step back. So going back ends the processes, forks new ones, and
 * leads them through the moves that are kept. */
#ifndef PROBLEMS_RUN_HISTORY_H
#define PROBLEMS_RUN_HISTORY_H

#include "problems/run/next-line.h"
#include "problems/run/session.h"

struct history {
    struct session *session;
    struct step_control *control;         /* has the line of moves, and the position on it */
    site_id sites[MAX_SCHEDULED_WORKERS]; /* where each worker is, or comes to next */
    struct step_result *results;          /* for finding that */
    size_t result_capacity;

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

/* Each of these returns false, with the session's error, if the run cannot go on. */

/* Begin at the end of the session's schedule. The control's line takes that over. */
bool history_start(struct history *history, struct session *session, struct step_control *control);

/* To any position on the line. */
bool history_go(struct history *history, size_t position);

/* Have `plan` lie ahead. */
bool history_plan(struct history *history, const struct schedule *plan);

/* The moves made up to a position, as a schedule that borrows the line's. */
struct schedule history_until(const struct history *history, size_t position);

/* Write the events, give the report the commands that repeat it all, and free the rest. */
void history_close(struct history *history);

#endif
