/* A report: what a check or a run found, as plain data. Whatever can fill one in gets text, JSON, a
 * page and the terminal from views/. It owns all that it points to, and all zeros is an empty one.
 */
#ifndef MODEL_REPORT_H
#define MODEL_REPORT_H

#include "base/status.h"
#include "model/recording.h"
#include "model/sheet.h"
#include "model/state-graph.h"
#include "model/story.h"

/* What was checked or run. */
struct heading {
    const char *problem;  /* NULL for a whole program */
    const char *solution; /* its name, or a file as it was typed */
    const char *summary;  /* optional: what that says of itself */
    json_t *options;      /* the sizes that are set, and the rules that are not the usual ones */
    struct location source;
};

/* From best to worst. A run is within a bound if it was cut short, and unknown is what it cannot
 * judge. */
enum answer {
    ANSWER_NONE, /* the property does not apply here, and is left out */
    ANSWER_HOLDS,
    ANSWER_WITHIN_BOUND,
    ANSWER_UNKNOWN,
    ANSWER_VIOLATED,
};

struct property_report {
    const char *name;
    const char *summary;
    bool required;
    enum answer answer;
    struct story *story;   /* that breaks it; NULL if no one schedule does */
    enum answer with_fifo; /* for a starvation under weak queues: the answer under FIFO queues */
};

/* The ways in which a search leaves out states that can tell it nothing new. */
enum {
    REDUCTION_SYMMETRY = 1 << 0,
    REDUCTION_JUDGES = 1 << 1,
    REDUCTION_PARTIAL_ORDER = 1 << 2,
    REDUCTION_DEAD_VARIABLES = 1 << 3,
    REDUCTIONS_ALL = (1 << 4) - 1,
};

/* For each of those bits, from the lowest, and then NULL. */
extern const char *const reduction_names[];

/* What only a check has. Its sentences have no capital and no full stop, and are optional. */
struct search_report {
    uint64_t states;
    unsigned reductions;
    const char *coverage;         /* the sizes that were tried */
    json_t *rungs;                /* the options and the verdict of each */
    bool uses_conditions;         /* so a wait might return unsignalled */
    bool uses_queues;             /* of semaphores, mutexes, conditions or rwlocks */
    const char *limit;            /* why it ended early */
    bool out_of_memory;           /* that was why */
    const char *bounds;           /* how it was bounded */
    int round_bound, store_bound; /* those bounds, or 0 */

    const char **outcomes; /* every way in which it can come out; NULL if that is not asked */
    size_t outcome_count;

    /* Of a whole program; each is optional. */
    json_t *races;          /* as JSON has them */
    json_t *outputs;        /* all that it can print, sorted */
    json_t *output_replays; /* for each of those, the arguments of a run that prints it */
    json_t *notes;          /* sentences */

    const char *worst_measure; /* the measure whose worst case was asked for, if any */
    const char *worst_key;     /* what JSON calls that */
    struct story *worst_case;  /* NULL if there is none */

    struct state_graph graph; /* for a page */
};

struct process_report {
    struct task task;
    const char *leads; /* optional: the role whose processes it forks */
    int depth;         /* 0 for a child of the supervisor */
    long pid, ppid;
    int status;      /* from waitpid */
    const char *end; /* that, in words */
    bool stopped;    /* by the lab */
    bool died;
};

/* What only a run on real processes has. Every pointer but `story` is optional. */
struct run_report {
    uint64_t seed;
    const char *settings; /* as options: " --jitter --seed=7" */

    /* The tasks, and how things stand. It has steps only if the run is `stepped`, and a replay only
     * if those were chosen by hand. A broken property's story cites these tasks. */
    struct story *story;
    bool stepped;
    int laps;                    /* times round the story's loop */
    const char *laps_showed;     /* a paragraph on those */
    struct recording *recording; /* for the page of a run that is not stepped */

    long supervisor;
    struct process_report *processes; /* each is followed by its descendants */
    size_t process_count;

    const char *ending;      /* why it did not finish, where that is no error */
    bool cut_short;          /* it could have gone on, so what held did only so far */
    bool recovered;          /* a survivor took over what a dead process held */
    json_t *deaths, *spared; /* sentences on who died, and on who was meant to and did not */
    json_t *hints;
    json_t *check; /* the arguments of a check that is worth making */
};

struct report {
    struct arena arena;
    struct heading heading;
    enum status verdict;
    const char *error; /* optional: why the verdict is `failed` */
    int64_t duration;

    struct property_report *properties;
    size_t property_count;
    struct sheet sheet;

    struct search_report search;
    struct run_report run;
};

void report_free(struct report *report);

/* The verdict that the answers for the required properties come to. */
enum status report_verdict(const struct report *report);

/* The columns that a table needs for the names of the properties and the measures. */
int report_name_width(const struct report *report);

/* A bit for each property that is violated. */
uint32_t report_broken(const struct report *report);

/* Give `into` the worse answer for each property of two checks of the same thing, and with it the
 * story, which leaves `from`. Of equal answers, that of `into` stays. It sets the verdict anew. */
void report_merge(struct report *into, struct report *from);

#endif
