/* run-problem check FILE.c */
#ifndef PROGRAMS_CHECK_H
#define PROGRAMS_CHECK_H

#include "programs/program.h"

/* Compile a program, try its schedules, and fill in an empty report. Whatever it returns, free the
 * report. What it loads stays in this process, so check many programs in a process each. */
bool program_check(const struct program *program, struct report *report, struct error *error);

#endif
