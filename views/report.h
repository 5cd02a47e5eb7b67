/* A report as text and as JSON. */
#ifndef VIEWS_REPORT_H
#define VIEWS_REPORT_H

#include "model/report.h"

/* The verdicts of a check and, unless `quiet`, a story for each broken property. */
void check_say(const struct report *report, bool quiet);
json_t *check_json(const struct report *report);

/* A row of a Markdown table of checks. The first has the heading above it. */
void check_say_row(const struct report *report, bool first);

/* Members "problem", "solution" and "options", in a new object. */
json_t *heading_json(const struct heading *heading);

/* "holds-within-bound" */
const char *answer_name(enum answer answer);

#endif
