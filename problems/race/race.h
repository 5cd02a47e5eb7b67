/* What the files of the race problem share. */
#ifndef PROBLEMS_RACE_RACE_H
#define PROBLEMS_RACE_RACE_H

#include "problems/problem.h"
#include "problems/race/case.h"

enum race_size {
    RACE_TRIALS
};

enum race_event {
    RACE_ENDS /* the case's `outcome` */
};

enum race_property {
    RACE_ATOMIC,
    RACE_NO_DEADLOCK,
    RACE_UNLOCK_BY_OWNER,
};

enum {
    RACERS = 2,
    MAX_OUTCOMES = 64,
};

/* The final values of the words that a case names; the second may be NO_VALUE. */
struct outcome {
    int values[2];
};

static inline bool outcomes_equal(struct outcome a, struct outcome b)
{
    return a.values[0] == b.values[0] && a.values[1] == b.values[1];
}

/* In a worker, or under any other driver: read the outcome, with a shared operation a word. */
struct outcome race_read_outcome(const struct race_case *race);

/* "x = 1, y = 2" */
void race_describe(const struct workload *workload, struct outcome outcome,
                   char text[SENTENCE_SIZE]);

/* Make the workload's judge, by running the two statements whole, in both orders. */
bool race_make_judge(struct workload *workload, struct error *error);
bool race_is_atomic(const struct workload *workload, struct outcome outcome);

/* The starting gate of a free run, in plain shared memory. All zeros is a gate before any trial. */
struct gate {
    atomic_uint arrivals;
    atomic_int opened; /* a futex: for how many trials */
    atomic_bool has_sleeper;
    atomic_llong start; /* when the latest trial begins */
};

/* Each worker arrives before each trial. The second to do so gets true, and must open the gate.
 * Both then pass it, at nearly the same instant. The last two fail as futex calls do. */
bool gate_arrive(struct gate *gate);
bool gate_open(struct gate *gate);
bool gate_pass(struct gate *gate, int trial, int worker);

/* A run pauses, and its story speaks, at so many trials. */
enum {
    MILESTONES = 20
};

/* The problem's part of a tally: the outcomes so far, in order of their values. */
struct race_tally {
    size_t count;
    struct sighting {
        struct outcome outcome;
        uint64_t times;
    } seen[MAX_OUTCOMES];
    uint64_t not_atomic;
    bool novel; /* the latest was the first of its kind */
};

void race_draw_line(const struct tally *tally, struct canvas *canvas);
void race_draw_scene(const struct tally *tally, struct canvas *canvas);
void race_fill_scene(const struct tally *tally, const int32_t values[], struct scene *scene);

#endif
