/* --kill=ROLE:INDEX@EVENT */
#ifndef CLI_RUN_DOOM_H
#define CLI_RUN_DOOM_H

#include "procs/run.h"

bool doom_parse(const struct workload *workload, const char *text, struct doom *doom,
                struct error *error);

#endif
