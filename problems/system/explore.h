/* Every interleaving of a workload's shared operations, and the verdicts that follow. The files of
 * this folder turn a compiled solution into a system for explore/ to search. */
#ifndef PROBLEMS_SYSTEM_EXPLORE_H
#define PROBLEMS_SYSTEM_EXPLORE_H

#include "base/memory-limit.h"
#include "explore/analysis.h"
#include "model/report.h"
#include "model/walk.h"

struct explore_settings {
    struct rules rules;
    uint64_t max_states; /* or 0 */
    size_t max_memory;   /* see memory_limit */

    property_set required; /* once one is broken, a search that cannot end gives up sooner */
    property_set decisive; /* once one is broken, nothing else matters */
    property_set sought;   /* if there are any: once all are broken, nothing else matters */
    bool may_stop_early;   /* a long search ends once a required property is broken */
    bool expects_growth;   /* so spend no time on finding out whether a value wraps round */

    unsigned unreduced;   /* the reductions that are not to be used */
    bool reduces_at_once; /* even where the plain search is small: for comparing the two */

    /* Optional: explore what can follow these moves, which must fit. Schedules then start there. */
    const struct schedule *start;
    bool start_only; /* only `here` is wanted: whether the first state is a deadlock, or at rest */

    /* Optional: called every few milliseconds. It returns false to stop the search. */
    bool (*progress)(void *context, const char *doing, uint64_t states);
    void *context;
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
    int rounds; /* the bound under which it was found, or 0 */
};

struct exploration {
    struct workload workload;
    struct rules rules;
    uint64_t states, steps;
    unsigned reductions; /* that were used */
    enum limit limit;
    char runaway[SENTENCE_SIZE]; /* for LIMIT_SYSTEM: what grows */
    char growing[SENTENCE_SIZE]; /* not empty if this made it bound the rounds ... */
    int rounds;                  /* ... to so many for each worker */
    bool hides_starvation;       /* that bound leaves no-starvation unknown */
    bool uses_conditions, uses_queues;
    bool buffers_filled; /* a worker would have held back more stores than rules.buffer */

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

    struct locals *locals; /* those that the witnesses pass through */
};

/* Whatever it returns, end with exploration_free, and until then leave the result where it is. */
bool explore(struct exploration *result, const struct workload *workload,
             const struct explore_settings *settings, struct error *error);
void exploration_free(struct exploration *result);

/* A walk on the explorer's own tables, for following one of its witnesses. Close it as usual. */
struct retelling {
    struct walk walk;
    struct locals *locals;
    uint32_t at[MAX_SCHEDULED_WORKERS];
};

bool exploration_retell(const struct exploration *result, struct retelling *retelling,
                        struct listener listener, struct error *error);

#endif
