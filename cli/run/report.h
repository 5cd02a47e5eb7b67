/* The summary of a run that has ended. */
#ifndef CLI_RUN_REPORT_H
#define CLI_RUN_REPORT_H

#include "cli/run/show.h"

void report_say(const struct show *show);
json_t *report_json(const struct show *show);

/* The process tree, with pids and exit statuses. */
void family_say(const struct process_tree *tree);
json_t *family_json(const struct process_tree *tree);

/* For each process that died, a sentence: of what, where, and what it held. */
json_t *family_deaths(const struct process_tree *tree, const struct moment *moment);

#endif
