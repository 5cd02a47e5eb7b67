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

/* The second half of that, for a program that is loaded: judge the schedule that was run. */
bool program_report_run(const struct program *program, const struct schedule *schedule,
                        struct report *report, struct error *error);

#endif
