/* The process tree of a run. The supervisor forks a leader for each role, each leader forks its
 * workers, and every parent reaps its own children and passes their statuses up. */
#ifndef PROCS_CREW_H
#define PROCS_CREW_H

#include "procs/workload.h"
#include "shm/log.h"

#include <sys/types.h>

enum process_state {
    PROCESS_UNBORN,
    PROCESS_ALIVE,
    PROCESS_REAPED,
};

/* Written by the process's parent. `state` comes last, and publishes the rest. */
struct process {
    _Atomic enum process_state state;
    pid_t pid, ppid;
    int status;   /* from waitpid */
    bool stopped; /* the lab ended it, once there was nothing more to see */
};

struct crew_board;

struct crew {
    const struct workload *workload;
    struct region region;
    struct crew_board *board;
    struct log *log;         /* its bell also rings when a process ends */
    struct process *leaders; /* one a role; a role without workers has none, and stays unborn */
    struct process *workers;
    int worker_count;
    bool was_subreaper;
};

/* What a worker does. It begins once all of the workers exist. */
typedef void crew_job(void *context, int worker);

/* Whatever it returns, end with crew_stop and crew_close. */
bool crew_start(struct crew *crew, const struct workload *workload, crew_job *job, void *context,
                struct error *error);

/* In a worker: report why it cannot go on, and exit. */
_Noreturn void crew_fail(const struct error *error);

/* Reap the leaders that have ended. Returns false if a worker or a leader has reported a failure.
 */
bool crew_poll(struct crew *crew, struct error *error);

/* How many workers have been forked, and how many reaped. */
int crew_born(const struct crew *crew);
int crew_reaped(const struct crew *crew);

/* Whether any process has ended in a way that process_died describes. */
bool crew_has_deaths(const struct crew *crew);
bool crew_has_survivors(const struct crew *crew); /* servers do not count */

/* Kill whoever is left, and reap everyone. */
void crew_stop(struct crew *crew);
void crew_close(struct crew *crew);

/* It ended by a signal or with a status other than 0, and the lab did not stop it. */
bool process_died(const struct process *process);

#endif
