/* --kill=ROLE:INDEX@EVENT */
#ifndef CLI_RUN_DOOM_H
#define CLI_RUN_DOOM_H

#include "cli/json.h"
#include "procs/run.h"

bool doom_parse(const struct workload *workload, const char *text, struct doom *doom,
                struct error *error);

/* A sentence for each --kill whose worker did not die. */
json_t *doom_spared(const struct run_settings *settings, const struct crew *crew);

#endif
