/* A story: who did what, step by step, and how things stood at the end. It is plain data, and owns
 * all that it points to, so it can be moved from one report to another. */
#ifndef MODEL_STORY_H
#define MODEL_STORY_H

#include "base/arena.h"
#include "base/json.h"
#include "model/canvas.h"
#include "model/phase.h"
#include "model/scene.h"
#include "model/source.h"

enum {
    NO_VARIABLE = -1,
    MOST_STUCK = 24,       /* so many are listed in text */
    MOST_SNAPSHOTS = 2001, /* a page shows the start, and so many steps less one */
};

/* A process or a thread. */
struct task {
    const char *name; /* "customer 6" */
    const char *role; /* "customer" */
    int index;        /* 6 */
};

struct story_event {
    const char *name; /* "sit" */
    const char *text; /* "takes the seat of barber 1" */
};

struct story_step {
    int task;
    int variable;     /* the one that it touches, or NO_VARIABLE */
    const char *move; /* as a schedule spells it */
    const char *op;   /* "load" */
    const char *text; /* "reads turn = 0"; "" if its events say it all */
    struct location location;
    const struct story_event *events;
    size_t event_count;
    int value;
    bool has_value;
    uint32_t broken; /* a bit for each of the report's properties that this step breaks */
};

/* An event of a run on real processes. */
struct timed_event {
    uint64_t seq; /* from 1 */
    int64_t ns;
    int task;
    uint32_t broken;
    struct story_event what;
};

enum presence {
    PRESENCE_HERE,
    PRESENCE_TO_COME,
    PRESENCE_ENDED, /* as it should */
};

struct task_state {
    enum phase phase;
    bool stuck;
    const char *doing;   /* "waits in sem_wait(fork[1]), held by philosopher 1" */
    const char *holds;   /* optional: "fork[0], gate" */
    const char *delayed; /* optional: the stores that it holds back, "x := 1, y := 2" */
    const char *op;      /* the operation that it stands at: "sem_wait" */
    int variable;        /* of that, or NO_VARIABLE */
    struct location location;

    /* For the terminal. */
    long pid; /* 0 until it is forked */
    enum presence presence;
    enum tone tone; /* for `doing` */
    bool can_move;
    const char *next;         /* what it does when it is moved: "will read turn" */
    struct location upcoming; /* `location` or, where that is nowhere, the line that it comes to */
};

struct variable_state {
    const char *value;  /* in a word or two: "3", "free", "worker 1" */
    const char *detail; /* "held by worker 1; waiting: worker 0" */
    int width;          /* the most that `value` can come to take, as far as that is known */
};

/* How things stand at one moment: an entry for each of the story's tasks and variables. */
struct snapshot {
    struct task_state *tasks;
    struct variable_state *variables;
    const struct scene *scene; /* optional */
};

struct story {
    struct arena arena;
    json_t *options; /* the sizes and rules that it happened under, as in a report's heading */
    struct location source; /* the main file */

    /* Every one that ever takes part. */
    struct task *tasks;
    size_t task_count;
    const char **variables;
    size_t variable_count; /* to be listed; a step may touch one of a few more that follow */

    /* Of a loop, only the first time round. If nobody is to see them all, `steps` may have only
     * those that have a snapshot. */
    size_t length;
    struct story_step *steps;
    size_t step_count, step_capacity;
    bool loops;
    size_t loop_start; /* it may equal `length`: nobody moves again */

    /* For a page: the start, and then after each step, up to MOST_SNAPSHOTS. */
    struct snapshot *snapshots;
    size_t snapshot_count;

    struct snapshot end;
    bool ends_stuck; /* those who are stuck at the end are worth listing */
    bool deadlocked; /* nothing leads out of the end */

    const char *sentence; /* what it shows, with no capital and no full stop */
    const char *advice;   /* optional: whole sentences on the cure */
    size_t left_out;      /* steps of the schedule that do not matter, and are not among `steps` */
    json_t *replay;       /* the arguments of a run that repeats it */

    /* In a run: the events that show a fault, and how often that came; or the latest events. */
    struct timed_event *events;
    size_t event_count;
    uint64_t times;
};

struct story *story_new(void);

/* It may be NULL. */
void story_free(struct story *story);

/* Each returns the new item, all zeros. */
struct story_step *story_add_step(struct story *story);
struct snapshot *story_add_snapshot(struct story *story);

/* The columns of the longest task's name. */
int story_name_width(const struct story *story);

/* Whether two stories lead to the same state by the same steps, and say no more than that. */
bool stories_agree(const struct story *a, const struct story *b);

#endif
