/* --kill=ROLE:INDEX@EVENT */
#ifndef CLI_RUN_KILL_OPTION_H
#define CLI_RUN_KILL_OPTION_H

#include "base/json.h"
#include "procs/run.h"

bool kill_parse(const struct workload *workload, const char *text, struct kill_point *point,
                struct error *error);

/* A sentence for each --kill whose worker did not die. */
json_t *kill_spared(const struct run_settings *settings, const struct process_tree *tree);

#endif
