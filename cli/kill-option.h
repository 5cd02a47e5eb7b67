/* --kill=ROLE:INDEX@EVENT */
#ifndef CLI_KILL_OPTION_H
#define CLI_KILL_OPTION_H

#include "procs/run.h"

bool kill_parse(const struct workload *workload, const char *text, struct kill_point *point,
                struct error *error);

#endif
