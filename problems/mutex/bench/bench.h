/* Measuring locks side by side. */
#ifndef PROBLEMS_MUTEX_BENCH_BENCH_H
#define PROBLEMS_MUTEX_BENCH_BENCH_H

#include "problems/mutex/bench/trial.h"

/* Locks that are not written on the lab's operations, and so can be measured but not checked. Ends
 * with a NULL name. One that this build lacks has a name, and no functions. */
extern const struct lab_mutex_solution peers[];

#define USUAL_LOCKS "adaptive,futex-lock,semaphore,tas,ticket,mcs"

/* Choosing what is measured, in plan.c. `list` has commas between its
 * items. The usual locks come with the peers that this build has. */
const struct bench_lock *bench_add_lock(struct bench *bench, const char *item, struct error *error);
bool bench_add_locks(struct bench *bench, const char *list, struct error *error);
bool bench_add_usual_locks(struct bench *bench, struct error *error);
bool bench_add_sizes(struct bench *bench, const char *list, struct error *error);
bool bench_plan(struct bench *bench, struct error *error);

/* Optional: told of each trial before it starts. `place` counts the trials within a round. */
typedef void bench_progress(const struct bench *bench, int round, size_t place);

/* The measuring, in measure.c: run every trial, or until interrupted, and then bench_conclude. */
bool bench_measure(struct bench *bench, bench_progress *progress, struct error *error);

/* Its two halves: note one trial, and work out the figures from those that were noted. */
void result_add(struct bench_result *result, const struct trial *trial);
void bench_conclude(struct bench *bench);

#endif
