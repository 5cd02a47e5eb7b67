/* Grading: the same check for many files, each in a process of its own. The grader itself never
 * loads a student's code. */
#ifndef PROBLEMS_GRADE_H
#define PROBLEMS_GRADE_H

#include "model/marks.h"
#include "problems/check.h"

struct grading {
    /* Set by the caller. */
    struct request request; /* what the teacher asked for */
    struct check_settings settings;
    double seconds;
    int megabytes;
    int jobs;                                        /* 0 for as many as suit the machine */
    json_t *(*to_json)(const struct report *report); /* as `check --json` gives it */
    void (*progress)(const struct marks *marks);     /* optional: a file has got its mark */

    struct request usual; /* the request, planned for a solution that supports any size */
    struct marks marks;
};

/* These two die of whatever is no student's fault. Call interrupt_catch before the second. */
void grade_plan(struct grading *grading, char *const files[], size_t count);
void grade_try_compiler(const struct grading *grading);

/* Give each file its mark. After a signal, the files that are left are inconclusive. */
void grade_run(struct grading *grading);

#endif
