/* A workload: what a problem, a solution and their sizes come to. It is all that a driver knows of
 * them: who runs what, which events there are, and who judges those. */
#ifndef MODEL_WORKLOAD_H
#define MODEL_WORKLOAD_H

#include "model/phase.h"
#include "shm/op.h"

enum {
    MAX_ROLES = 4,
    MAX_SIZES = 8,
    MAX_PROPERTIES = 16,
    MAX_EVENT_TYPES = 32,
    MAX_JUDGE_CONSTANTS = 8,
    MAX_OWN_SIZE = 4096,
    FOR_EVER = -1, /* as a number of rounds */
};

/* What a round is given. */
struct worker {
    void *shared;  /* the solution's struct */
    void *objects; /* the problem's own shared objects */
    void *plain;   /* the problem's plain shared memory; NULL under `check` */
    const void *solution;
    int index; /* within its role */
    int round; /* always 0 for a worker that goes on for ever */
};

struct role {
    const char *name;
    const char *work;  /* what its step_work is, for stories: "eats" */
    const char *holds; /* what it holds while inside, if anything: "its forks" */
    int count;
    int rounds;        /* each; or FOR_EVER */
    int extra_rounds;  /* so many of the first workers do one round more */
    bool server;       /* goes on until the others have finished, and may be idle at the end */
    bool judged_alike; /* the judge treats its workers the same, whatever their numbers */
    void (*round)(const struct worker *worker);
};

enum event_effect {
    EFFECT_NONE,
    EFFECT_ASKS,   /* now trying */
    EFFECT_QUEUES, /* still trying, but through its doorway: its place in the queue is fixed */
    EFFECT_ENTERS, /* now inside: it got what it asked for */
    EFFECT_LEAVES, /* now outside */
};

/* An event may come early, or late, if the judge finds at least the same faults when it is moved
 * before, or after, the events of other workers. Such an event must break nothing by itself. */
enum {
    MAY_COME_EARLY = 1 << 0,
    MAY_COME_LATE = 1 << 1,
};

struct event_type {
    const char *name;
    /* What the worker does, as in "takes the seat of barber {0}". {0} and {1} are the event's
     * values; {w0} is the worker with that number, and {o0} the object. */
    const char *text;
    const char *vague_text; /* for when a value that `text` needs is NO_VALUE */
    const char *keys[2];    /* the values' names in an events file */
    const char *role;       /* the only one that has it; NULL if all but servers do */
    enum event_effect effect;
    bool unlisted; /* a mark for the judge: a run neither numbers it nor passes it on */

    /* For a reduced search. */
    unsigned may_come;  /* see above */
    bool names_worker;  /* its first value is one of a role that is judged alike */
    bool counts_askers; /* it depends on who has asked by then: if it occurs, nothing comes late */
};

enum property_kind {
    PROPERTY_SAFETY,      /* broken when the judge says so, at an event or at the end */
    PROPERTY_AT_REST,     /* the same, but judged only in states where nobody can go on */
    PROPERTY_POSSIBLE,    /* holds if the judge "breaks" it in some schedule: that is its witness */
    PROPERTY_OWNER,       /* only its holder unlocks a lock */
    PROPERTY_NO_DEADLOCK, /* the last three follow from the phases, and need no judge */
    PROPERTY_PROGRESS,
    PROPERTY_NO_STARVATION,
};

struct property {
    const char *name;
    const char *summary;
    enum property_kind kind;
    bool required;        /* by default */
    const char *role;     /* for starvation: whose; NULL for anyone's */
    const char *needs;    /* judged only where this event occurs */
    uint32_t broken_with; /* once it has occurred, whatever breaks one of these breaks this too */
};

/* Every problem has these two, and all but race have the third. */
#define NO_DEADLOCK_PROPERTY                                                                       \
    {                                                                                              \
        "no-deadlock", "nobody is ever stuck for good", PROPERTY_NO_DEADLOCK, .required = true     \
    }
#define UNLOCK_BY_OWNER_PROPERTY                                                                   \
    {                                                                                              \
        "unlock-by-owner", "only its holder unlocks a lock", PROPERTY_OWNER, .required = true      \
    }
#define PROGRESS_PROPERTY(summary)                                                                 \
    {                                                                                              \
        "progress", summary, PROPERTY_PROGRESS, .required = true                                   \
    }

/* A set of properties, by their place in the workload's list. */
typedef uint32_t property_set;
#define PROPERTY_BIT(index) ((property_set)1 << (index))

enum {
    SENTENCE_SIZE = 320,
    MAX_WITNESSES = 4,
};

/* What a judge says of one event or state. */
struct ruling {
    property_set broken;
    char mistake[SENTENCE_SIZE]; /* not empty if the solution misreported its events */
    struct breach {
        char sentence[SENTENCE_SIZE];
        int witnesses[MAX_WITNESSES]; /* other workers, whose last events help to show it */
        size_t witness_count;
    } breaches[MAX_PROPERTIES]; /* only those in `broken` mean anything */
};

void ruling_clear(struct ruling *ruling);
void ruling_break(struct ruling *ruling, int property, const char *format, ...) PRINTF_LIKE(3);
void ruling_cite(struct ruling *ruling, int property, int worker);
void ruling_refuse(struct ruling *ruling, const char *format, ...) PRINTF_LIKE(2);

/* Returns false, with the mistake as the error, if the judge has refused what it was told. */
bool ruling_accepts(const struct ruling *ruling, site_id site, struct error *error);

struct workload;

/* A judge is pure: all that it knows is in `state`, which starts as zeros. The explorer keeps that
 * inside each global state, so the judge should forget what it no longer needs, and stay finite
 * after a property has been broken. It may fill in an event's values. */
struct judge {
    size_t size;
    void (*see)(const struct workload *workload, void *state, struct event *event,
                struct ruling *ruling);
    /* Optional: nobody can move, except to end its idling or its work. */
    void (*at_rest)(const struct workload *workload, const void *state, struct ruling *ruling);
    /* Optional: nobody can move at all. `finished` is false in a deadlock. */
    void (*at_end)(const struct workload *workload, const void *state, bool finished,
                   struct ruling *ruling);
    /* Optional: how a finished schedule came out. `check` lists every different text. */
    void (*outcome)(const struct workload *workload, const void *state, char text[SENTENCE_SIZE]);

    /* Optional, for a search that treats workers as interchangeable. `rename` fills in `renamed`,
     * which starts as zeros, with each worker's number changed to to[worker]. A worker's `sort_key`
     * is what the state says of it, with no worker's number in it. */
    void (*rename)(const struct workload *workload, const void *state, const uint8_t to[],
                   void *renamed);
    uint64_t (*sort_key)(const struct workload *workload, const void *state, int worker);

    /* Optional: a property that one worker breaks by overtaking another, and how to drop all that
     * is kept only to tell whether this worker does. */
    property_set overtaking;
    void (*forget)(const struct workload *workload, void *state, int worker);

    int constants[MAX_JUDGE_CONSTANTS]; /* whatever the problem has worked out for it beforehand */
};

struct workload {
    int sizes[MAX_SIZES];
    const struct lab_solution *solution;

    struct role roles[MAX_ROLES]; /* workers are numbered from 0, role by role */
    size_t role_count;

    const struct event_type *events;
    size_t event_count;
    const struct property *properties;
    size_t property_count;
    property_set inapplicable;            /* make no sense at these sizes, so are left out */
    property_set first_come_first_served; /* says that nobody overtakes after an EFFECT_QUEUES */
    struct judge judge;

    /* Measures for `check`, by the names that it should give them; each is optional. */
    const char *most_inside;   /* the most workers inside at once */
    const char *most_bypass;   /* the most entries by others while one waits */
    const char *most_spinners; /* the most workers that ever spin on one word */
    const char *solo_steps;    /* the shared operations of a first round with nobody else about */
    const char *most_waiting;  /* the most that are blocked while just one is inside */

    size_t objects_size; /* of the problem's own shared objects */
    void (*init_objects)(void *objects);
    void (*init_unlisted)(
        void *objects);        /* those that are the lab's means, and no shared variable */
    const char *unlisted_step; /* optional: what a step on one of those means */
    size_t plain_size;
};

/* For a judge's `rename`: a set of workers, in which bit 0 is worker `first`. */
uint64_t renamed_set(uint64_t set, int first, const uint8_t to[]);

int workload_workers(const struct workload *workload);
int workload_clients(const struct workload *workload); /* those that are not servers */

/* The role of a worker, and, unless `index` is NULL, its index there. */
const struct role *workload_role(const struct workload *workload, int worker, int *index);

int workload_rounds(const struct workload *workload, int worker);

/* Whether a role that is no server repeats for ever; and whether any does. */
bool role_is_endless(const struct role *role);
bool workload_is_endless(const struct workload *workload);

/* Whether a worker with this pending operation has begun something that it ought to finish: a
 * round, a visit, or its share of the items. A server never has. */
bool worker_is_busy(const struct workload *workload, int worker, const struct op *pending);

/* "customer 6" */
enum {
    WORKER_NAME_SIZE = 48
};
#define worker_name(workload, worker) workload_name((char[WORKER_NAME_SIZE]){0}, workload, worker)
const char *workload_name(char buffer[WORKER_NAME_SIZE], const struct workload *workload,
                          int worker);

/* Also for the two events that come from the operations. */
const struct event_type *workload_event(const struct workload *workload, int type);

bool role_has_event(const struct role *role, const struct event_type *event);

/* The phase of a worker after one of its events. */
enum phase workload_phase(const struct workload *workload, enum phase before, int type);

property_set workload_properties(const struct workload *workload, enum property_kind kind);

/* Whether a starvation property speaks of this worker. */
bool workload_covers(const struct workload *workload, size_t property, int worker);

/* The judge's `see`, and the rule that every problem shares: only its holder unlocks a mutex.
 * Fails if the solution has misreported its events. */
bool workload_judge(const struct workload *workload, const struct objects *objects, void *state,
                    struct event *event, struct ruling *ruling, struct error *error);

/* "takes the seat of barber 1" */
#define event_text(workload, objects, event)                                                       \
    workload_describe((char[SENTENCE_SIZE]){0}, workload, objects, event)
const char *workload_describe(char buffer[SENTENCE_SIZE], const struct workload *workload,
                              const struct objects *objects, const struct event *event);

#endif
