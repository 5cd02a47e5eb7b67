/* A free run: real processes at full speed, and the supervisor that watches them. */
#ifndef PROCS_RUN_H
#define PROCS_RUN_H

#include "model/instance.h"
#include "procs/process-tree.h"
#include "procs/watchdog.h"

/* --kill: this worker dies at its first event of one of these types. */
struct kill_point {
    int worker;
    bool at[MAX_EVENT_TYPES];
};

struct run_settings {
    uint64_t seed;
    double pace;
    double timeout;            /* seconds without headway */
    bool timeout_follows_pace; /* longer delays mean longer silences: multiply it by a pace above 1
                                */
    bool jitter;
    bool tso;
    bool never_yield;
    const struct kill_point *kills;
    size_t kill_count;
};

enum ending {
    ENDING_NOT_YET,
    ENDING_FINISHED,
    ENDING_DEADLOCK,
    ENDING_TIMEOUT,
    ENDING_DEATH,   /* a process died, and the others could not make up for it */
    ENDING_STOPPED, /* by run_stop */
    ENDING_ERROR,   /* see `error` */
};

struct run {
    struct run_settings settings;
    struct instance instance;
    struct process_tree tree;
    struct observer observer;
    struct watchdog watchdog;
    struct region region; /* holds the three below */
    struct watch_slot *slots;
    struct holders *holders;
    struct controls *controls;

    enum ending ending;
    struct error error;
    int64_t started, duration; /* both leave out the time that it was stopped or paused */
    int64_t latest_event;      /* like every event's time, from `started` */

    int64_t last_tick;
    int64_t quiet_for, since_death; /* since the last progress, and since the first death */
    uint64_t progress;
    int wakeups; /* as it was before the last poll read the log */
    bool busy;   /* the last poll found events */
};

/* Whatever it returns, end with run_close. A failure is in run->error. */
bool run_start(struct run *run, const struct workload *workload,
               const struct run_settings *settings, struct listener listener);

/* Pass on the events that have come, waiting at most `patience` nanoseconds for some. Returns false
 * once the run has ended; by then every process has been reaped. */
bool run_poll(struct run *run, int64_t patience);

void run_stop(struct run *run);
void run_close(struct run *run);

/* Change the pace, or hold every worker at its next operation. A paused run never times out. */
void run_set_pace(struct run *run, double pace);
void run_set_paused(struct run *run, bool paused);

/* The seconds without headway after which it gives up, at its present pace. */
double run_timeout(const struct run *run);

/* What everyone is doing now or, once the run has ended, was doing then. */
struct moment run_moment(struct run *run);

#endif
