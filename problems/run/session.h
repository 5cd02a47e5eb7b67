/* A session: one run of a problem on real processes, free or stepped. It listens to the events, and
 * keeps the report. A driver (free.h, replay.h or stepping.h) starts it and ends it. */
#ifndef PROBLEMS_RUN_SESSION_H
#define PROBLEMS_RUN_SESSION_H

#include "model/control.h"
#include "problems/request.h"
#include "procs/run.h"
#include "procs/stepper.h"

#include <stdio.h>

struct session {
    /* What is asked for. */
    struct request request;
    struct run_settings settings;
    struct schedule schedule; /* for a stepped run to begin with */
    const char *events_path;  /* optional */
    bool for_page;
    bool all_steps; /* or else only as many are kept as a page shows */
    /* Optional: told of each event that is worth a line. */
    void (*narrate)(const struct report *report, const struct timed_event *event,
                    struct picture picture);

    struct report report;
    struct error error; /* from writing the events, or from the run */

    FILE *events;
    struct tally tally;
    const struct process_tree *tree;
    struct walk *walk;   /* if it is stepped */
    struct arena latest; /* for the story's `end` and events, which each update replaces */
    enum ending ending;
    struct moment moment; /* once it has ended */
};

/* Begin the report. It dies if the events file cannot be made. */
void session_open(struct session *session);
void session_close(struct session *session);

/* Push out what has been written so far. Returns false, with `error`, if the events file fails. */
bool session_flush(struct session *session);

/* For the drivers. session_listen forgets all that it has heard before, as an undo needs. The story
 * can begin once the run has started, and a walk's after_step must then call session_after_step. */
struct listener session_listen(struct session *session, const struct observer *observer,
                               const struct process_tree *tree);
void session_begin_story(struct session *session, struct walk *walk);
void session_after_step(void *context, struct walk *walk);
struct picture session_picture(const struct session *session);
void session_close_events(struct session *session);

/* The properties that this run has found broken. */
property_set session_broken(const struct session *session);

#endif
