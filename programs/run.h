/* run-problem FILE.c: a program on real processes. */
#ifndef PROGRAMS_RUN_H
#define PROGRAMS_RUN_H

#include "programs/program.h"

struct program_run {
    const char *schedule; /* to replay; without one, the lab picks each next thread at random */
    uint64_t seed;

    /* Optional: gets what an ordinary run prints, as it comes. */
    void (*print)(bool is_error, const char *text, size_t size);
};

/* Compile a program, run it, and fill in an empty report. Whatever it returns, free the report. */
bool program_run(const struct program *program, const struct program_run *run,
                 struct report *report, struct error *error);

/* For a program that is loaded: make the report that of these moves, with each of them told. A
 * search from their end may take so much machine_work. The machine is left in their last state. */
bool program_report_steps(const struct program *program, const struct schedule *schedule,
                          uint64_t work, struct report *report, struct error *error);

#endif
