/* A free run of the mutex problem in which the test is the supervisor, and writes the protocol. */
#ifndef TESTS_PROCS_RIG_H
#define TESTS_PROCS_RIG_H

#include "procs/run.h"
#include "tests/support/children.h"

struct props {
    lab_word word, met;
    lab_sem token; /* starts at 1 */
    lab_sem go;    /* starts at 0 */
    lab_mutex m[3];
    lab_cond cond;
    lab_rwlock rwlock;
};

extern struct props *props; /* in a worker */
extern struct workload rig_workload;
extern struct run run;

/* Each of the workers has one round, and runs `job` as its way in. */
void rig_start(child_job *job, int workers, struct run_settings settings);

/* Supervise to the end, and check that every process has been reaped. */
enum ending rig_finish(void);

/* Supervise until the watchdog has looked this many times. The run must still be going. */
void rig_watch(int ticks);

/* Supervise until this worker is asleep in a shared operation. Returns its pid. */
pid_t rig_await_blocked(int worker);

/* In a worker: wait until all have come here. */
void rig_meet(void);

/* A timeout that no test reaches. */
#define PATIENT ((struct run_settings){.timeout = 1000})

#endif
