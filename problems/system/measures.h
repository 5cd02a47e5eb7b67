/* Measures that need the plain graph of states, with no reduction, and so a search of their own.
 * It has no judge, and looks for no fault. */
#ifndef PROBLEMS_SYSTEM_MEASURES_H
#define PROBLEMS_SYSTEM_MEASURES_H

#include "problems/system/explore.h"

enum {
    NOT_MEASURED = UNBOUNDED - 1 /* a limit came first */
};

/* Those that the workload has names for. */
struct measures {
    int most_spinners;
    int solo_steps; /* UNBOUNDED if some worker cannot finish alone */
    int most_waiting;
    struct witness waiting; /* leads to a state in which so many wait */
};

/* `retold` gets only what exploration_retell needs for that witness. Whatever this returns, end
 * with exploration_free, and free the witness's schedule. */
bool measure(struct measures *measures, struct exploration *retold, const struct workload *workload,
             const struct explore_settings *settings, struct error *error);

#endif
