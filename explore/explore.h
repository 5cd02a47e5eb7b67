/* The explorer: every interleaving of a workload's shared operations. It knows no problem. */
#ifndef EXPLORE_EXPLORE_H
#define EXPLORE_EXPLORE_H

#include "base/memory-limit.h"
#include "model/walk.h"

enum {
    FALLBACK_ROUNDS = 2, /* for each worker, where values keep growing */
    UNBOUNDED = -1,
};

struct explore_settings {
    struct rules rules;
    uint64_t max_states; /* or 0 */
    size_t max_memory;   /* see memory_limit */

    /* Optional: explore what can follow these moves, which must fit. Schedules then start there. */
    const struct schedule *start;
    bool glance; /* only `here` is wanted */

    uint32_t benched; /* a bit for each worker that never moves; only the explorer sets this */

    /* Optional: called every few milliseconds. It returns false to stop the search. */
    bool (*progress)(void *context, const char *doing, uint64_t states);
    void *context;
};

enum limit {
    LIMIT_NONE,
    LIMIT_STATES,
    LIMIT_MEMORY,
    LIMIT_RUNAWAY, /* a value grows without end, even within one round */
    LIMIT_STOPPED,
};

enum verdict {
    VERDICT_UNKNOWN,
    VERDICT_HOLDS,
    VERDICT_WITHIN_BOUND,
    VERDICT_VIOLATED,
};

/* A schedule that shows something, and what a walk must be told of the state that it ends in. */
struct witness {
    bool found;
    struct schedule schedule;
    struct insight insight;
};

struct exploration {
    struct workload workload; /* as explored: its rounds may have been bounded */
    struct rules rules;
    uint64_t states, steps;
    enum limit limit;
    char runaway[SENTENCE_SIZE]; /* for LIMIT_RUNAWAY: what grows */
    char growing[SENTENCE_SIZE]; /* not empty if this made it fall back to FALLBACK_ROUNDS */
    bool buffers_filled;         /* a worker would have held back more stores than rules.buffer */

    property_set in_play;
    enum verdict verdicts[MAX_PROPERTIES];
    struct witness counterexamples[MAX_PROPERTIES];
    struct insight here; /* of the state that the search began in */

    /* Lower bounds, unless the search was complete and unbounded. */
    int most_inside;
    int most_bypass; /* or UNBOUNDED */
    int bypassed;    /* the worker that `worst_bypass` does it to */
    struct witness worst_bypass;
    char (*outcomes)[SENTENCE_SIZE];
    size_t outcome_count, outcome_capacity;

    struct locals *locals;
};

/* Whatever it returns, end with exploration_free, and until then leave the result where it is. */
bool explore(struct exploration *result, const struct workload *workload,
             const struct explore_settings *settings, struct error *error);
void exploration_free(struct exploration *result);

/* A walk on the explorer's own tables, for following one of its witnesses. Close it as usual. */
struct retelling {
    struct walk walk;
    const struct locals *locals;
    uint32_t at[MAX_SCHEDULED_WORKERS];
};

bool exploration_retell(const struct exploration *result, struct retelling *retelling,
                        struct listener listener, struct error *error);

#endif
