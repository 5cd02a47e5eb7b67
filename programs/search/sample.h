/* Random schedules. They find deep faults long before a search would, and most of the conflicts. */
#ifndef PROGRAMS_SEARCH_SAMPLE_H
#define PROGRAMS_SEARCH_SAMPLE_H

#include "programs/search/stuck.h"

/* A random scheduler: some threads are faster than others, and each tends to keep its turn. */
struct scheduler {
    uint64_t random;
    unsigned weights[MAX_THREADS];
    int stickiness; /* per cent */
    int latest;
};

void scheduler_begin(struct scheduler *scheduler, uint64_t seed);
struct move scheduler_pick(struct scheduler *scheduler, const struct move choices[], size_t count);

/* Whether a state with these moves is an end, since nothing may depend on a spurious one. */
bool moves_are_none(const struct move choices[], size_t count);

/* Run the next few schedules from a state: at most so many, and for about so much machine_work. */
void sample(struct findings *findings, memory_version first, uint64_t count, uint64_t work);

/* Add what the threads do in a long random run from the state that is loaded. */
void sample_activities(struct findings *findings, struct activities *activities);

#endif
