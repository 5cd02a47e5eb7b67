/* What a tree is asked to do (the plan), and what was seen of it (the record). The record is in a
 * shared region, and holds only what getpid, getppid, /proc and the wait calls said. */
#ifndef PROCS_FORK_TREE_RECORD_H
#define PROCS_FORK_TREE_RECORD_H

#include "procs/fork-tree/shape.h"

#include <stdatomic.h>
#include <stdint.h>
#include <sys/types.h>

enum reaping {
    REAP_WAIT,
    REAP_WAITPID,
    REAP_NOHANG,
    REAP_NONE,
};

/* A process with a signal dies of it without collecting its children. Any other exits. */
struct fate {
    int status;
    int signal;
};

struct tree_plan {
    struct shape shape;
    struct fate fates[SHAPE_MAX_PROCESSES];
    enum reaping reaping;
    int order[SHAPE_MAX_PROCESSES]; /* every node once: siblings are passed to waitpid in this order
                                     */
    int64_t hold;                   /* how long the tree stands still after each picture */
    int64_t timeout;                /* how long any one step may take */
};

/* Each happens to a process at most once. */
enum happening {
    TREE_NOTHING, /* an event whose writer was killed in the act */
    TREE_FORKED,
    TREE_ENDED,
    TREE_ZOMBIE,  /* seen in state Z, with nobody about to reap it */
    TREE_ADOPTED, /* seen with a new parent */
    TREE_REAPED,
    TREE_HAPPENINGS,
};

/* How far the supervisor lets a process go. */
enum cue {
    CUE_STAND,
    CUE_COLLECT,
    CUE_END,
};

struct life {
    _Atomic int64_t at[TREE_HAPPENINGS]; /* nanoseconds into the run, or 0 if it has not happened */
    atomic_bool claimed[TREE_HAPPENINGS]; /* someone has begun to note it */

    /* Valid once TREE_FORKED has happened; `pid` may be known sooner. */
    _Atomic pid_t pid;
    pid_t ppid;

    /* Valid once TREE_ADOPTED has happened. */
    pid_t adopter;
    bool orphan; /* it was still alive then */

    /* Valid once TREE_REAPED has happened. */
    pid_t reaper;
    int status;       /* as wait gave it */
    int polls_before; /* the reaper's empty polls since its last catch */

    /* Between the process and the supervisor. */
    atomic_int cue;
    atomic_bool standing; /* it has forked all its children */
    atomic_int empty_polls;
};

struct tree_event {
    int node;
    _Atomic enum happening what;
};

struct tree_record {
    int64_t start;
    pid_t supervisor;

    /* The first member that is refused a system call claims `failure`, fills it in, and says so. */
    atomic_bool failure_claimed, failed;
    struct error failure;

    atomic_int event_count;
    struct tree_event events[SHAPE_MAX_PROCESSES * TREE_HAPPENINGS];
    struct life lives[SHAPE_MAX_PROCESSES];
};

/* Nanoseconds into the run; never 0. */
int64_t record_now(const struct tree_record *record);

/* Add an event, unless it is there already. */
void record_note(struct tree_record *record, int node, enum happening what);

/* The calling process has just got this status from a wait call. */
void record_reaping(struct tree_record *record, int node, int status);

bool record_has(const struct tree_record *record, int node, enum happening what);

/* The node that has this pid, or SHAPE_NONE. */
int record_find(const struct tree_record *record, pid_t pid);

#endif
