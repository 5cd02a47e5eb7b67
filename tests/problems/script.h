/* Events that a test makes up, told to a problem's judge and tally with no process behind them. */
#ifndef TESTS_PROBLEMS_SCRIPT_H
#define TESTS_PROBLEMS_SCRIPT_H

#include "problems/problem.h"

struct script {
    const char *problem;
    int sizes[MAX_SIZES]; /* in the order of its options */
    /* Each is "WORKER EVENT [VALUE [VALUE]]", or "end" for when all have finished. Commas come
     * between them, and so does a millisecond. */
    const char *events;
};

struct performance {
    const struct problem *problem;
    struct workload workload;
    struct observer observer;
    struct tally tally;
    property_set broken_earlier; /* than by the last event */
    struct error refusal;        /* only the last event may be refused */
};

/* What it returns lasts until the test ends. */
const struct performance *script_play(const struct script *script);

#endif
