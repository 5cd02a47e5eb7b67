/* What is worked out from a search's graph: deadlocks, fair loops and the worst bypass.
 * On a graph that a limit cut short, what these find is true, and what they miss is unknown.
 * With symmetry, a task that a query names must be one that no move renames. */
#ifndef EXPLORE_ANALYSIS_H
#define EXPLORE_ANALYSIS_H

#include "explore/search.h"

#define ANY_TASK (-1)

/* Bits that find_stuck sets for each state. */
enum {
    /* Some task has begun something that no schedule lets it finish. Whatever else had to happen
     * has happened, so this is a good place for a story to end. */
    STATE_DEADLOCKED = 1,
    STATE_AT_REST = 2, /* nothing comes of any move, except an idle task's or the end of work */
    STATE_AT_END = 4,  /* nothing comes of any move: each only leads round and back here */
};

struct analysis {
    struct search *search;
    const struct graph *graph;
    size_t tasks;
    uint8_t *status; /* for each state, each task's */
    bool *within;    /* for each state: scratch */

    /* Filled in by find_stuck, for each state. */
    uint8_t *flags;
    uint8_t *can_finish; /* a bit for each task */
};

/* Whatever it returns, end with analysis_close. */
bool analysis_open(struct analysis *analysis, struct search *search, struct error *error);
void analysis_close(struct analysis *analysis);

static inline const uint8_t *analysis_status(const struct analysis *analysis, uint32_t state)
{
    return &analysis->status[state * analysis->tasks];
}

/* Set `within` for the states in which a task, or ANY_TASK, has one of these status bits. */
void analysis_select(struct analysis *analysis, int task, unsigned status);

/* Fill in `flags`; STATE_AT_REST only if it is wanted. */
bool find_stuck(struct analysis *analysis, bool wants_rest, struct error *error);

/* After find_stuck: whether a task has begun something that no schedule lets it finish. */
bool task_is_stuck(const struct analysis *analysis, uint32_t state, int task);

enum fairness {
    FAIRNESS_WEAK,   /* a task that stays able to move does move */
    FAIRNESS_STRONG, /* a task that is able to move again and again does move */
};

/* A fair run that stays for ever among the states in `within`, and makes no headway. */
struct loop_query {
    enum fairness fairness;
    unsigned headway; /* a move with one of these label bits is headway ... */
    int task;         /* ... if this task makes it, or ANY_TASK */
};

/* Look for such a run whose loop begins at a state below *entry, which may be NO_ID. If there is
 * one, it replaces *entry and `path`. This changes `within`. */
bool find_fair_loop(struct analysis *analysis, struct loop_query query, uint32_t *entry,
                    struct path *path, struct error *error);

#define UNBOUNDED (-1)

/* The most entries by others while `task` is TASK_KNOWN, with no fairness assumed. If that is worse
 * than *most, it replaces *most and `path`. */
bool find_worst_bypass(struct analysis *analysis, int task, int *most, struct path *path,
                       struct error *error);

#endif
