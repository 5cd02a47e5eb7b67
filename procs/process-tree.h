/* The process tree of a run. The supervisor forks a leader for each role, each leader forks its
 * workers, and every parent reaps its own children and passes their statuses up. */
#ifndef PROCS_PROCESS_TREE_H
#define PROCS_PROCESS_TREE_H

#include "model/workload.h"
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

struct process_tree_shared;

struct process_tree {
    const struct workload *workload;
    struct region region;
    struct process_tree_shared *shared;
    struct log *log;         /* its reader is also woken when a process ends */
    struct process *leaders; /* one a role; a role without workers has none, and stays unborn */
    struct process *workers;
    int worker_count;
    bool was_subreaper;
};

/* What a worker does. It begins once all of the workers exist. */
typedef void process_tree_job(void *context, int worker);

/* Whatever it returns, end with process_tree_stop and process_tree_close. */
bool process_tree_start(struct process_tree *tree, const struct workload *workload,
                        process_tree_job *job, void *context, struct error *error);

/* In a worker: report why it cannot go on, and exit. */
_Noreturn void process_tree_fail(const struct error *error);

/* Reap the leaders that have ended. Returns false if a worker or a leader has reported a failure.
 */
bool process_tree_poll(struct process_tree *tree, struct error *error);

/* How many workers have been forked, and how many reaped. */
int process_tree_born(const struct process_tree *tree);
int process_tree_reaped(const struct process_tree *tree);

/* Whether any process has ended in a way that process_died describes. */
bool process_tree_has_deaths(const struct process_tree *tree);
bool process_tree_has_survivors(const struct process_tree *tree); /* servers do not count */

/* Kill whoever is left, and reap everyone. */
void process_tree_stop(struct process_tree *tree);
void process_tree_close(struct process_tree *tree);

/* It ended by a signal or with a status other than 0, and the lab did not stop it. */
bool process_died(const struct process *process);

#endif
