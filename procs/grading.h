/* Grading: the same check for many hand-ins, each in a process of its own and, where that is
 * possible, in a sandbox. The grader itself never loads a student's code. It does not know whether
 * the hand-ins are solutions or whole programs. */
#ifndef PROCS_GRADING_H
#define PROCS_GRADING_H

#include "model/marks.h"
#include "model/report.h"
#include "procs/sandbox.h"

enum sandbox_choice {
    SANDBOX_AUTO,
    SANDBOX_REQUIRE,
    SANDBOX_NONE,
};

struct grading {
    double seconds;       /* for each hand-in */
    double spare_seconds; /* more, for a check that keeps to `seconds` by itself */
    int megabytes;
    int jobs; /* 0 for as many as suit the machine */
    enum sandbox_choice sandbox;
    struct marks marks;

    /* The arguments that asked for this, among which is each mark's very `file`. They end with
     * NULL. In a sandbox the lab is started with these, less the other hand-ins. */
    const char *const *arguments;
    struct word_list shared; /* files and folders that every sandbox shows */

    /* These four are called in a job's process. `check` fills in an empty report, and may put more
     * members for the result into `more`. `show` is told of no mark when the compiler is tried.
     * `describe` makes an object with the members "result", "stories" and "page" of a mark. */
    bool (*try_compiler)(struct error *error);
    bool (*check)(const struct mark *mark, struct report *report, json_t *more,
                  struct error *error);
    void (*show)(struct sandbox *sandbox, const struct marks *marks, const struct mark *mark);
    json_t *(*describe)(const struct report *report);

    /* In the grader: a hand-in has got its mark. */
    void (*progress)(const struct marks *marks, struct mark *mark);
};

/* What a search may take for its states. The rest is for growing its tables, and for analysis. */
static inline size_t grading_search_memory(const struct grading *grading)
{
    return ((size_t)grading->megabytes << 20) / 2;
}

/* Whether this process was started in a sandbox to do one job. If so, call grading_do_job in place
 * of the two below. */
bool grading_is_job(void);
_Noreturn void grading_do_job(struct grading *grading);

/* Try the compiler and the sandbox, whose faults are no student's. Call interrupt_catch first. */
bool grading_prepare(struct grading *grading, struct error *error);

/* Give each hand-in its mark. After a signal, those that are left are inconclusive. */
bool grading_run(struct grading *grading, struct error *error);

#endif
