/* A benchmark of locks: which are measured, at which sizes, and what came of it. */
#ifndef MODEL_BENCH_H
#define MODEL_BENCH_H

#include "base/status.h"
#include "model/workload.h"

#include <ipclab/mutex.h>

enum {
    MAX_BENCH_LOCKS = 128,
    MAX_TRIALS = 99,
};

struct trial_settings {
    double duration;     /* seconds that are measured, after a warm-up of a quarter as long */
    double timeout;      /* seconds without an entry */
    int inside, outside; /* steps of arithmetic in each section, and between sections */
    bool never_yield;
};

struct bench_lock {
    char *label;      /* as reports show it: "ticket", "ticket:spin" or "mine.c" */
    char *typed;      /* without the suffix */
    const char *name; /* the same, properly spelt */
    const struct lab_solution *solution;
    bool never_yield;
};

/* Why a lock is not ranked; the gravest is last. */
enum bench_flag {
    FLAG_NONE,
    FLAG_STRANDED,
    FLAG_STALLED,
    FLAG_LOST_UPDATES,
    FLAG_DIED,
};

enum figure {
    FIGURE_RATE,     /* entries a second */
    FIGURE_FAIRNESS, /* Jain's index of the workers' entries */
    FIGURE_STREAK,   /* entries in a row by one worker, on average */
    FIGURE_CORES,    /* processor time over real time */
    FIGURE_COUNT,
};

/* One lock with one number of processes. */
struct bench_result {
    const struct bench_lock *lock;
    int procs;
    struct workload workload;

    int trials;
    double samples[FIGURE_COUNT][MAX_TRIALS];
    uint64_t lost_updates;
    enum bench_flag flag;
    char why[SENTENCE_SIZE]; /* of the flag; it follows the lock's name */

    /* The figures that follow are known only if it is ranked. */
    bool ranked;
    double medians[FIGURE_COUNT];
    double slowest, fastest;
    double spread; /* how far those two lie from their middle, as a share of it; or NAN */
    double ratio;  /* to the baseline; NAN if that has no figure at this size */
};

struct bench {
    struct trial_settings settings;
    int trials;
    int sizes[LAB_MAX_PROCS];
    size_t size_count;
    struct bench_lock locks[MAX_BENCH_LOCKS];
    size_t lock_count;
    const struct bench_lock *baseline;

    struct bench_result *results; /* size by size; once measured, the fastest first within each */
    size_t result_count;
    int cores;
    bool busy; /* something else had the cores, so the figures say little */
    enum status status;
};

/* The result of a lock at a size, or NULL if it does not support that size. */
static inline const struct bench_result *bench_find(const struct bench *bench,
                                                    const struct bench_lock *lock, int procs)
{
    for (size_t i = 0; i < bench->result_count; i++)
        if (bench->results[i].lock == lock && bench->results[i].procs == procs)
            return &bench->results[i];
    return NULL;
}

#endif
