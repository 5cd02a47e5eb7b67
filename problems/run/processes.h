/* The processes of a run, for its report: who forked whom, and how each ended. */
#ifndef PROBLEMS_RUN_PROCESSES_H
#define PROBLEMS_RUN_PROCESSES_H

#include "model/report.h"
#include "procs/run.h"

/* The report must have its story. */
void describe_processes(struct report *report, const struct process_tree *tree);

/* For each process that died, a sentence: of what, where, and what it held. */
json_t *describe_deaths(const struct process_tree *tree, const struct moment *moment);

/* A sentence for each --kill whose worker did not die. */
json_t *describe_spared(const struct run_settings *settings, const struct process_tree *tree);

#endif
