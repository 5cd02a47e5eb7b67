/* What the files of the mutex problem share. */
#ifndef PROBLEMS_MUTEX_MUTEX_H
#define PROBLEMS_MUTEX_MUTEX_H

#include "problems/problem.h"

#include <ipclab/mutex.h>

enum mutex_size {
    MUTEX_PROCS,
    MUTEX_ROUNDS,
    MUTEX_PRIORITY,
};

enum mutex_event {
    MUTEX_REQUEST,
    MUTEX_DOORWAY,
    MUTEX_ENTER,
    MUTEX_LEAVE,
    MUTEX_TICKET,
};

enum mutex_property {
    MUTEX_EXCLUSION,
    MUTEX_NO_DEADLOCK,
    MUTEX_PROGRESS,
    MUTEX_NO_STARVATION,
    MUTEX_FIFO,
    MUTEX_UNLOCK_BY_OWNER,
    MUTEX_PRIORITY_RESPECTED,
};

/* The data that the lock protects. Its rule: `counter` is the sum of `added`. Each section adds to
 * the counter with a separate read and write, so two at once can lose an update. A section is noted
 * in `begun` first, so that a survivor can complete what a dead worker left half done. */
struct protected_data {
    atomic_llong counter;
    atomic_llong begun[LAB_MAX_PROCS], added[LAB_MAX_PROCS];
    atomic_ullong repaired;
};

/* Sets of workers, a bit each. */
struct mutex_judge {
    uint64_t trying, through_doorway, inside;
    uint64_t with_ticket; /* priority workers that are still to enter */
    uint64_t promised;    /* those of them that had it when another priority worker left */
    uint64_t ahead[];     /* for each worker: those who were through the doorway when it asked */
};

void mutex_judge(const struct workload *workload, void *state, struct event *event,
                 struct ruling *ruling);

void mutex_rename(const struct workload *workload, const void *state, const uint8_t to[],
                  void *renamed);
uint64_t mutex_sort_key(const struct workload *workload, const void *state, int worker);
void mutex_forget(const struct workload *workload, void *state, int worker);

void mutex_observe(struct tally *tally, const struct event *event);
void mutex_draw_line(const struct tally *tally, struct canvas *canvas);
void mutex_draw_scene(const struct tally *tally, struct canvas *canvas);
void mutex_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene);

#endif
