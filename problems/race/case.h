/* A case of the race problem: two statements, and the words that show how they came out. There is
 * no protocol for a student to write, so this header is not installed. */
#ifndef PROBLEMS_RACE_CASE_H
#define PROBLEMS_RACE_CASE_H

#include "model/workload.h"

struct race_case {
    LAB_COMMON_FIELDS;
    struct statement {
        const char *text;
        void (*run)(void *shared);
    } statements[2];
    struct event_type outcome;
};

#define RACE_CASE LAB_SOLUTION("race", race_case)

/* How an outcome reads, and the names of the one or two words whose final values fill it in. */
#define RACE_OUTCOME(form, ...)                                                                    \
    {                                                                                              \
        "outcome", RACE_SEES form, .keys = { __VA_ARGS__ }                                         \
    }
#define RACE_SEES "sees "

#endif
