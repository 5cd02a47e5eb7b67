/* run-problem bench: which locks are measured, at which sizes, and what came of it. */
#ifndef CLI_BENCH_BENCH_H
#define CLI_BENCH_BENCH_H

#include "base/child.h"
#include "base/json.h"
#include "base/status.h"
#include "problems/mutex/trial.h"

enum {
    MAX_ENTRANTS = 128,
    MAX_TRIALS = 99,
};

struct entrant {
    char *label;      /* as reports show it: "ticket", "ticket:spin" or "mine.c" */
    char *typed;      /* without the suffix */
    const char *name; /* the same, properly spelt */
    const struct lab_mutex_solution *lock;
    bool never_yield;
};

/* Why a lock is not ranked; the gravest is last. */
enum flag {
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
struct result {
    const struct entrant *entrant;
    int procs;
    struct workload workload;

    int trials;
    double samples[FIGURE_COUNT][MAX_TRIALS];
    uint64_t lost_updates;
    enum flag flag;
    char why[SENTENCE_SIZE]; /* of the flag; it follows the lock's name */

    /* Only where result_is_ranked. */
    double medians[FIGURE_COUNT];
    double slowest, fastest;
    double ratio; /* to the baseline; NAN if that has no figure at this size */
};

struct bench {
    struct trial_settings settings;
    bool quiet; /* no progress */
    int trials;
    int sizes[LAB_MAX_PROCS];
    size_t size_count;
    struct entrant entrants[MAX_ENTRANTS];
    size_t entrant_count;
    const struct entrant *baseline;

    struct result *results; /* size by size; once measured, the fastest first within each */
    size_t result_count;
    enum status status;
};

/* The line-up, in lineup.c. These die of bad input. `list` has commas between its items. */
const struct entrant *bench_enter(struct bench *bench, const char *item);
void bench_enter_all(struct bench *bench, const char *list);
void bench_add_sizes(struct bench *bench, const char *list);
void bench_plan(struct bench *bench);
void bench_free(struct bench *bench);

/* The result of a lock at a size, or NULL if it does not support that size. */
const struct result *bench_find(const struct bench *bench, const struct entrant *entrant,
                                int procs);

/* The measuring, in measure.c: run every trial, or until interrupted, and then bench_conclude. */
bool bench_measure(struct bench *bench, struct error *error);

/* The sums, in figures.c. */
void result_add(struct result *result, const struct trial *trial);
void bench_conclude(struct bench *bench);
bool result_is_ranked(const struct result *result);

/* How far the fastest and the slowest trial lie from their middle, as a share of it; or NAN. */
double result_spread(const struct result *result);

/* Whether something else had the cores, so that the figures say little. */
bool bench_was_crowded_out(const struct bench *bench);

/* The reports. */
void bench_say(const struct bench *bench);
json_t *bench_json(const struct bench *bench);
void bench_print_csv(const json_t *report);

#endif
