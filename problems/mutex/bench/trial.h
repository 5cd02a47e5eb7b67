/* One timed trial of a lock: forked workers enter and leave as fast as they can. No driver is
 * installed, so the solution's operations are bare, and there are no events. */
#ifndef PROBLEMS_MUTEX_BENCH_TRIAL_H
#define PROBLEMS_MUTEX_BENCH_TRIAL_H

#include "model/bench.h"
#include "problems/mutex/mutex.h"

extern const struct problem mutex_problem;

enum trial_ending {
    TRIAL_FINISHED,
    TRIAL_STALLED,  /* everyone was trying, and nobody got in */
    TRIAL_STRANDED, /* someone still waited after others had finished */
    TRIAL_DEATH,
    TRIAL_INTERRUPTED,
};

struct trial {
    enum trial_ending ending;
    int status;            /* from waitpid, of a process that died */
    uint64_t lost_updates; /* from start to end, however it ended */

    /* Of the measured time alone. */
    double seconds;
    double processor_seconds; /* of the workers and the server together */
    uint64_t entries[LAB_MAX_PROCS];
    uint64_t handovers; /* entries that followed another worker's */
};

/* `workload` is one of mutex_problem's. Whatever the lock does, this returns, with every process
 * reaped. */
bool trial_run(struct trial *trial, const struct workload *workload,
               const struct trial_settings *settings, struct error *error);

#endif
