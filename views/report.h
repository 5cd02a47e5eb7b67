/* A report as text and as JSON. */
#ifndef VIEWS_REPORT_H
#define VIEWS_REPORT_H

#include "model/report.h"

/* A check, with the story of the first required property that is broken. `quiet` is one line. */
void check_say(const struct report *report, bool quiet);
json_t *check_json(const struct report *report);

/* One of its stories, under a title such as "progress" "is violated". */
void check_say_story(const struct report *report, const char *subject, const char *claim,
                     const struct story *story);

/* A row of a table of checks. The first has the heading above it. That for a terminal needs the
 * legend below its last. */
void check_say_markdown_row(const struct report *report, bool first);
void check_say_row(const struct report *report, bool first);
void check_say_legend(bool measures_vary);

/* A run, as it goes: its heading, a line for an event, and the steps that it has taken. */
void run_say_heading(const struct report *report);
void run_say_event(const struct report *report, const struct timed_event *event,
                   struct picture picture);
void run_say_steps(const struct report *report, bool quiet);

/* A run that has ended. The summary leaves out the steps and the charts, which can be long. */
void run_say(const struct report *report);
json_t *run_json(const struct report *report);
json_t *run_summary_json(const struct report *report);

/* "holds-within-bound" */
const char *answer_name(enum answer answer);

#endif
