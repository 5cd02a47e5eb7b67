/* Making the steps of a schedule, and writing each one down in the program's own words. */
#ifndef PROGRAMS_STORY_TELLER_H
#define PROGRAMS_STORY_TELLER_H

#include "programs/code/names.h"
#include "programs/search/findings.h"

enum {
    MOST_TASKS = 1024,
    MOST_VARIABLES = 512,
};

/* What the steps so far say of a task, or of a variable, that may explain a fault. */
struct task_notes {
    int parent; /* the task that made it, or -1 */
    bool is_process;
    code_site born_at;       /* the fork that made it */
    const void *argument;    /* that its thread was given */
    code_site forked_again;  /* it came to that same fork itself */
    code_site woke_after_if; /* its latest condition wait, if an `if` guards that and no `while` */
    bool has_handled_signal;
    bool died_of_user_signal; /* SIGUSR1 or SIGUSR2 */
};

enum variable_kind {
    VARIABLE_OTHER,
    VARIABLE_PLAIN,
    VARIABLE_SEMAPHORE,
    VARIABLE_LOCK,
    VARIABLE_RWLOCK,
    VARIABLE_QUEUE, /* a condition variable or a barrier */
    VARIABLE_SET_MEMBER,
    VARIABLE_PIPE,
};

struct variable_notes {
    enum variable_kind kind;
    use_key key;
    const void *address; /* and the process that used it last */
    uint8_t process;
    const struct resource *resource;
    size_t size; /* or which semaphore of the set */
    bool lost_signal;
};

struct teller {
    const struct program *program;
    struct story *story;
    bool keeps_all; /* also the steps that a story can do without */
    bool is_quiet;  /* for now, write no step down */

    code_site starts[MOST_TASKS]; /* the function of each thread that the schedule makes */
    size_t start_count;

    int task_of[MAX_THREADS]; /* the task that has, or last had, each place */
    struct task_notes tasks[MOST_TASKS];
    struct variable_notes variables[MOST_VARIABLES];
    struct {
        size_t tasks, variables;
    } counts[MOST_SNAPSHOTS]; /* when each was taken */

    /* Each property that a step has broken, and the sentence for that. */
    uint32_t broken;
    const char *faults[PROGRAM_PROPERTIES];
    int culprits[PROGRAM_PROPERTIES][2]; /* tasks, or -1 */
    int raced;                           /* a variable */
    bool raced_on_argument;
};

/* It starts the schedule on the machine, but makes no move. Only one teller can be at work. */
struct teller *teller_open(const struct program *program, const struct schedule *schedule);

/* The move must be possible. */
void teller_step(struct teller *teller, struct move move);

/* What is told from now on repeats for ever. */
void teller_begin_loop(struct teller *teller);

static inline const char *teller_name(const struct teller *teller, size_t place)
{
    return teller->story->tasks[teller->task_of[place]].name;
}

/* The story is then the caller's. */
struct story *teller_close(struct teller *teller);

#endif
