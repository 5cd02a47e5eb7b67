/* run-problem FILE.c --step: the user is the scheduler of a program's real processes. */
#ifndef PROGRAMS_STEPPING_H
#define PROGRAMS_STEPPING_H

#include "model/control.h"
#include "programs/program.h"

/* For a program that is loaded. The schedule is optional, and is followed to its end. NULL if it
 * cannot start; whatever it returns, end with program_stepping_stop, which completes the report. */
struct step_control *program_stepping_start(const struct program *program, const char *schedule,
                                            struct report *report, struct error *error);
void program_stepping_stop(void);

#endif
