/* What is worked out from the finished graph. Each part adds witnesses or measures to the result.
 * On a graph that a limit cut short, what they find is true, and what they miss is unknown. */
#ifndef EXPLORE_ANALYSIS_H
#define EXPLORE_ANALYSIS_H

#include "explore/search.h"

/* Bits that find_stuck sets for each state. */
enum {
    STATE_ALIVE = 1, /* some schedule from here makes headway */
    STATE_DEADLOCKED = 2,
    STATE_AT_REST = 4,
    STATE_AT_END = 8,
};

struct analysis {
    struct search *search;
    struct exploration *result;
    uint8_t *flags; /* for each state */
    bool *within;   /* for each state: scratch */
};

/* Deadlocks, and the states that the judge looks at when nobody can go on. It must come first. */
bool find_stuck(struct analysis *analysis, struct error *error);

/* Fair runs in which nobody gets in, or somebody never does. */
bool find_starvation(struct analysis *analysis, struct error *error);

bool find_worst_bypass(struct analysis *analysis, struct error *error);

#endif
