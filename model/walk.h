/* A walk: workers moved one step at a time, with the model, the observer and a record of the moves.
 *
 * The workers are an executor. A replay's are real processes (procs/stepper.h), and a
 * counterexample's are the explorer's tables, so the two tell the same story in the same words. */
#ifndef MODEL_WALK_H
#define MODEL_WALK_H

#include "model/model.h"
#include "model/waits.h"

enum {
    MAX_TURN_EVENTS = 12
};

/* What a worker does between two operations: some events, and then it asks for the next. */
struct turn {
    struct op op; /* LAB_OP_NONE once it has finished */
    size_t event_count;
    struct event events[MAX_TURN_EVENTS];
};

/* For drivers that collect a turn's events. It refuses a solution that reports too many. */
void turn_add_event(struct turn *turn, const struct event *event, int worker);

struct executor {
    void *context;
    /* Let a worker's operation return `result`. The first call for each worker starts it. */
    bool (*resume)(void *context, int worker, int result, struct turn *turn, struct error *error);
    /* Optional: have a worker, or the machine for NOBODY, really make a call. */
    bool (*perform)(void *context, int worker, const struct op *call, int *result,
                    struct error *error);
};

struct step {
    struct move move;
    struct op op; /* the worker's pending operation; for a flush, the store */
    struct effect effect;
    int value; /* of the operation's object, afterwards */
    size_t event_count;
    struct event events[MAX_TURN_EVENTS + 1];
    property_set broken;
};

/* What one time round a schedule's loop showed. */
struct lap {
    size_t start, length; /* in steps */
    bool fair;            /* whoever could move all the way round did */
    bool strongly_fair;   /* whoever could move at any point did */
    bool writes;          /* some shared object changed */
    worker_set busy;      /* all the way round: they never finished a round */
    worker_set waiting;   /* trying all the way round */
    worker_set entered;
    worker_set idle; /* never came back */
};

/* What only the explorer can tell of a state. */
struct insight {
    bool deadlocked;
    worker_set stuck; /* in a deadlock: those that no schedule lets finish; others may go on */
    bool at_rest;
    bool at_end;
};

struct walk {
    const struct workload *workload;
    struct executor executor;
    struct model model;
    int32_t *state; /* the first cells are the objects' values */
    struct op pending[MAX_SCHEDULED_WORKERS];
    struct observer observer;
    struct holders *holders;
    struct doing doings[MAX_SCHEDULED_WORKERS];

    struct schedule moves; /* so far */
    struct step latest;    /* whoever needs the earlier ones keeps them, in `after_step` */
    size_t step_count;
    int laps; /* times round a loop so far */
    struct lap lap;
    struct insight insight;

    /* Optional: called after each step. */
    void (*after_step)(void *context, struct walk *walk);
    void *after_step_context;
};

/* Whatever it returns, end with walk_close. */
bool walk_open(struct walk *walk, const struct workload *workload, const struct objects *objects,
               struct rules rules, struct executor executor, struct listener listener,
               struct error *error);
void walk_close(struct walk *walk);

size_t walk_moves(const struct walk *walk, int worker, struct move moves[MAX_MOVES]);

/* A move that is not possible now is invalid input, and the error names the step. */
bool walk_step(struct walk *walk, struct move move, struct error *error);

/* Take a schedule's steps, going `laps` times round its loop, which must come back to its start. */
bool walk_follow(struct walk *walk, const struct schedule *schedule, int laps, struct error *error);

/* Judge the state that the walk has reached, and the loop if it went round one. */
bool walk_conclude(struct walk *walk, struct insight insight, struct error *error);

bool walk_has_finished(const struct walk *walk);
struct moment walk_moment(struct walk *walk);

#endif
