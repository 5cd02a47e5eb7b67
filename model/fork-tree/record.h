/* What a tree is asked to do (the plan), and what was seen of it (the record). The record is in a
 * shared region, and holds only what getpid, getppid, /proc and the wait calls said. */
#ifndef MODEL_FORK_TREE_RECORD_H
#define MODEL_FORK_TREE_RECORD_H

#include "base/status.h"
#include "model/fork-tree/shape.h"

#include <stdatomic.h>
#include <stdint.h>
#include <sys/types.h>

enum reaping {
    REAP_WAIT,
    REAP_WAITPID,
    REAP_NOHANG,
    REAP_NONE,
};

/* What --reap calls each of them. */
extern const char *const reaping_names[];

/* A process with a signal dies of it without collecting its children. Any other exits. */
struct planned_end {
    int status;
    int signal;
};

/* As the user gave them. */
struct tree_options {
    const char *shape;
    const char *order;       /* or NULL */
    int depth, width, forks; /* SHAPE_NONE where the shape has no such size */
    double hold;             /* seconds for which the tree stands still after each picture */
};

struct tree_plan {
    struct tree_options options;
    struct shape shape;
    struct planned_end ends[SHAPE_MAX_PROCESSES];
    enum reaping reaping;
    int order[SHAPE_MAX_PROCESSES]; /* every node once; waitpid asks for siblings in this order */
    int64_t timeout;                /* how long any one step may take */
};

/* Each happens to a process at most once. */
enum tree_event_kind {
    TREE_NOTHING, /* an event whose writer was killed in the act */
    TREE_FORKED,
    TREE_ENDED,
    TREE_ZOMBIE,  /* seen in state Z, with nobody about to reap it */
    TREE_ADOPTED, /* seen with a new parent */
    TREE_REAPED,
    TREE_EVENT_KINDS,
};

/* How far the supervisor lets a process go. */
enum tree_phase {
    TREE_PHASE_WAIT,
    TREE_PHASE_COLLECT,
    TREE_PHASE_END,
    TREE_PHASE_SEEN_DEAD, /* its parent may reap it: see plan_leaves_orphans */
};

struct process_record {
    _Atomic int64_t at[TREE_EVENT_KINDS];  /* nanoseconds into the run, or 0 if not yet */
    atomic_bool claimed[TREE_EVENT_KINDS]; /* someone has begun to note it */

    /* Valid once TREE_FORKED has happened; `pid` may be known sooner. */
    _Atomic pid_t pid;
    pid_t ppid;

    /* Valid once TREE_ADOPTED has happened. */
    pid_t adopter;
    bool orphan; /* it was still alive then */

    /* Valid once TREE_REAPED has happened. */
    pid_t reaper;
    int status;       /* as wait gave it */
    int polls_before; /* the reaper's empty polls since it last got a child */

    /* Between the process and the supervisor. */
    atomic_int phase;
    atomic_bool ready; /* it has forked all its children */
    atomic_int empty_polls;
};

struct tree_event {
    int node;
    _Atomic enum tree_event_kind what;
};

struct tree_record {
    int64_t start;
    pid_t supervisor;

    /* The first member that is refused a system call claims `failure`, fills it in, and says so. */
    atomic_bool failure_claimed, failed;
    struct error failure;

    atomic_int event_count;
    struct tree_event events[SHAPE_MAX_PROCESSES * TREE_EVENT_KINDS];
    struct process_record processes[SHAPE_MAX_PROCESSES];
};

/* What /proc said of a process. The state is 0 if it had been reaped. */
struct proc_entry {
    char state;
    pid_t ppid;
};

struct picture {
    int64_t at;      /* nanoseconds into the run */
    int event_count; /* how many events came before it */
    struct proc_entry processes[SHAPE_MAX_PROCESSES];
};

enum {
    PICTURE_WHOLE,   /* everyone has been forked, and nobody has ended */
    PICTURE_ORPHANS, /* the first orphans have just been adopted; not every run has any */
    PICTURE_KINDS,
};

struct tree {
    /* Set by the caller. `on_picture` is optional, and is called before each hold. */
    const struct tree_plan *plan;
    void (*on_picture)(const struct tree *tree);

    struct tree_record *record; /* NULL if the run could not even start */
    struct picture pictures[PICTURE_KINDS];
    int picture_count;
    bool timed_out;
    int interrupted; /* the signal that cut the run short, or 0 */
    struct error error;
};

/* Whether a process is to die while it has children. The kernel hands them on before it wakes the
 * parent. To let that be seen, the parent does not reap it until the supervisor has looked. */
bool plan_leaves_orphans(const struct tree_plan *plan, int node);

/* Nanoseconds into the run; never 0. */
int64_t record_now(const struct tree_record *record);

/* Add an event, unless it is there already. */
void record_note(struct tree_record *record, int node, enum tree_event_kind what);

/* The calling process has just got this status from a wait call. */
void record_reaping(struct tree_record *record, int node, int status);

bool record_has(const struct tree_record *record, int node, enum tree_event_kind what);

/* The node that has this pid, or SHAPE_NONE. */
int record_find(const struct tree_record *record, pid_t pid);

enum status tree_status(const struct tree *tree);

#endif
