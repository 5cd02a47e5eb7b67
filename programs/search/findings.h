/* What the sampling and the searches of a program have found, and what they share. */
#ifndef PROGRAMS_SEARCH_FINDINGS_H
#define PROGRAMS_SEARCH_FINDINGS_H

#include "base/intern.h"
#include "programs/kernel/step.h"
#include "programs/program.h"

enum stuck {
    STUCK_NOT,
    STUCK_WAITING,
    STUCK_SPINNING,
    STUCK_OUTLASTING, /* in wait, pthread_join or pause, or in a loop that tests nothing */
    STUCK_IDLE,       /* as --idle allows */
};

struct finding {
    bool is_found, is_shortest;
    struct schedule schedule;
    uint8_t stuck[MAX_THREADS]; /* of a deadlock */
    const char *objection;      /* to an output */
};

struct findings {
    const struct program *program;
    int64_t deadline;
    uint64_t search_work; /* for each search that follow.h makes */
    struct arena arena;
    struct error *error;

    struct finding of[PROGRAM_PROPERTIES];
    struct finding suspected_hang; /* where a random schedule got stuck, though some still moved */
    struct intern outputs;
    struct schedule *output_schedules;
    size_t output_capacity;

    unsigned flags;         /* of every step */
    bool ends[MAX_THREADS]; /* which threads ever come to their own end */
    bool can_end;           /* the whole program */
    bool has_ended;         /* in a random schedule */
    bool goes_on;           /* some schedule is endless, and is no fault */
    bool must_deadlock;     /* whatever happens after the first state */
    bool can_print;         /* after the first state */
    uint64_t states, samples;
    code_site stuck_at_exit; /* a wait that only the end of its process ends */
    bool is_complete;
    const char *limit; /* that some schedule came to */
};

/* Whether it is time to stop: by the clock, for a signal, or for an error. */
bool findings_are_due(const struct findings *findings);

bool findings_break_required(const struct findings *findings, const struct report *report);

/* Whether a schedule that breaks a property would be worth having. */
bool finding_is_wanted(const struct finding *finding, bool is_shortest);

/* It takes a copy of the moves, and adds the sites. */
void finding_set(struct findings *findings, struct finding *finding,
                 const struct schedule *schedule, bool is_shortest);

/* Whether what was printed, in the state that is loaded, is new; and to add it, with a schedule
 * that leads here. It is judged if the program has ended or is at rest. */
bool output_is_new(const struct findings *findings, bool is_judged);
void output_add(struct findings *findings, const struct schedule *schedule, bool is_judged,
                bool is_shortest);

void findings_free(struct findings *findings);

#endif
