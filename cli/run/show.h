/* A run on real processes, free or stepped, as the command line sees it: what was asked for, who is
 * listening, and how it came out. */
#ifndef CLI_RUN_SHOW_H
#define CLI_RUN_SHOW_H

#include "base/status.h"
#include "cli/request.h"
#include "procs/run.h"
#include "procs/stepper.h"
#include "views/html/page.h"

#include <stdio.h>

struct show {
    struct request request;
    struct run_settings settings;
    const char *schedule; /* as typed, or NULL */
    const char *events_path;
    struct page page;

    /* While it runs. */
    FILE *events;
    bool narrate; /* print a line for each event */
    struct tally tally;
    struct recording *recording;   /* for the page */
    struct storyboard *storyboard; /* for the page, in place of that, if the run is stepped */
    const struct process_tree *tree;
    struct error error; /* from writing the events, or from the run */

    /* When it has ended. */
    enum ending ending;
    int64_t duration;
    struct moment moment;
    const struct walk *walk; /* if it was stepped */
    struct {
        json_t *replay;                  /* the arguments that repeat it */
        json_t *earlier[MAX_PROPERTIES]; /* those that end in a state that broke this property */
        json_t *hints;
    } by_hand; /* under --step */
    struct sheet sheet;
    enum status status;
};

/* Get ready to listen to a run that is about to start. It dies if the events file or the page
 * cannot be made. */
struct listener show_begin(struct show *show, const struct observer *observer,
                           const struct process_tree *tree);

/* For a stepped run that has started, and has yet to take a step: the page is to show each step.
 * If the walk is to have an `after_step`, set that first. */
void show_follow(struct show *show, struct walk *walk);

/* Forget all that has been heard: the run is about to start again, as it does for an undo. */
void show_forget(struct show *show);

/* Start a free run, or die. `run` must last until the program ends. */
void show_start_free(struct show *show, struct run *run, struct listener listener);

/* The problem, the sizes and the seed, unless the output is JSON. */
void show_say_heading(const struct show *show);

/* Push out what has been written so far. Returns false, with `error`, if the events file fails. */
bool show_flush(struct show *show);

/* Once `ending`, `duration` and `moment` are set and every process is reaped: close the events
 * file, settle the status, write the page, and print the summary or the JSON. */
enum status show_finish(struct show *show);

/* The same for a free run and a stepped one, whose workers they stop first. */
enum status show_finish_free(struct show *show, struct run *run);
enum status show_finish_stepped(struct show *show, struct stepper *steps);

/* The properties that this run has judged, and those that it found broken. */
property_set show_judged(const struct show *show);
property_set show_broken(const struct show *show);

/* Whether the report should list who is waiting for what. */
bool show_has_stuck(const struct show *show);

/* Why it did not finish, in a sentence, or "". */
void show_describe_ending(const struct show *show, char text[2 * SENTENCE_SIZE]);

/* The two drivers. */
enum status show_free_run(struct show *show);
enum status show_replay(struct show *show);

#endif
