/* Who is stuck, in a set of states that nothing leads out of. */
#ifndef PROGRAMS_SEARCH_STUCK_H
#define PROGRAMS_SEARCH_STUCK_H

#include "programs/search/findings.h"

/* What each thread does there. All zeros is a single state with no move. */
struct activities {
    struct activity_of_thread {
        bool moves;
        bool never_waits; /* it could go round by itself */
        code_site read_at;
        unsigned flags; /* of its steps */
    } of[MAX_THREADS];
    bool has_alarms;
};

enum outcome {
    OUTCOME_ENDED,
    OUTCOME_AT_REST, /* only idle servers are left, and those who wait for them */
    OUTCOME_GOES_ON,
    OUTCOME_DEADLOCK,
    OUTCOME_HALTED,
};

/* One of those states must be loaded. */
enum outcome stuck_judge(const struct findings *findings, const struct activities *activities,
                         uint8_t stuck[MAX_THREADS]);

#endif
