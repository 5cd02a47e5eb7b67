/* From workers, walks and moments to the words and plain data of a report. */
#ifndef PROBLEMS_STORY_H
#define PROBLEMS_STORY_H

#include "model/report.h"
#include "model/walk.h"
#include "problems/request.h"

/* An empty report gets its heading, and the problem's properties with no answers yet. */
void describe_request(struct report *report, const struct request *request);

/* A new story, with its tasks and variables and no steps yet. */
struct story *describe_tasks(const struct request *request, const struct observer *observer);

/* Call this after each step of a walk, and once more at its end. It keeps the first `most`. */
void describe_steps(struct story *story, const struct walk *walk, size_t most);

/* Add the step that a walk has just taken, whatever came before it. */
void describe_latest_step(struct story *story, const struct walk *walk);

/* If the walk has gone round a fair loop and is in no deadlock, make `end` list those who get
 * nowhere in the loop, and where each is held up. */
void describe_starving(struct story *story, const struct walk *walk);

/* Add a snapshot of a walk, at its start or after a step, if a page would show it. */
void describe_for_page(struct story *story, struct walk *walk, const struct problem *problem,
                       const struct tally *tally);

/* How things stand in a free run, or in a walk, which tells more. Neither draws a scene. */
struct snapshot describe_moment(struct arena *arena, const struct moment *moment);
struct snapshot describe_walk(struct arena *arena, struct walk *walk);

struct timed_event describe_event(struct arena *arena, const struct observer *observer,
                                  const struct numbered_event *numbered, property_set broken);

/* What an operation means, if it is part of the lab's own bookkeeping; or NULL. */
const char *unlisted_words(const struct walk *walk, const struct op *op);

/* Add the names of some workers, if there are any, after `lead`. */
void append_workers(char text[SENTENCE_SIZE], const char *lead, const struct walk *walk,
                    worker_set set);

/* The phase to draw for a worker. Where no event tells of leaving, it is inside for only an
 * instant, as a producer is when it fills a slot. */
enum phase shown_phase(const struct workload *workload, enum phase phase);

#endif
