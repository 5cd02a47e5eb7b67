/* Trying the schedules of the program that is loaded: sampling and searching, by turns.
 *
 * The order of the work depends on machine_work, and never on the clock, which only ends it. */
#ifndef PROGRAMS_SEARCH_EXPLORE_H
#define PROGRAMS_SEARCH_EXPLORE_H

#include "programs/search/findings.h"

/* About a second of machine_work, on a laptop. */
#define WORK_OF_A_SECOND UINT64_C(1000000000)

struct exploration {
    memory_version first; /* the state to start from, or 0 for the program's start */
    uint64_t most_work;   /* or 0 for no limit */

    /* Optional: once one of this report's required properties is broken, a long search stops. */
    const struct report *report;

    /* Why it was not complete. */
    enum ending {
        ENDING_NONE,
        ENDING_TIME,
        ENDING_STATES,
        ENDING_MEMORY,
        ENDING_WORK,
    } ending;
};

/* It adds to the findings, and sets their `is_complete`. */
void explore_program(struct findings *findings, struct exploration *exploration);

#endif
