/* What grading needs to know of solutions. procs/grading.h does the rest. */
#ifndef PROBLEMS_GRADE_H
#define PROBLEMS_GRADE_H

#include "model/marks.h"
#include "problems/check.h"

struct assignment {
    struct request request; /* what the teacher asked for */
    struct check_settings settings;
    struct request usual; /* the request, planned for a solution that supports any size */
};

/* Set `usual`, and the marks' request, criteria and paths. Any error is the teacher's. */
bool assignment_plan(struct assignment *assignment, struct marks *marks, struct error *error);

/* Check one file. What only a solution's result has goes into `more`. */
bool assignment_check(const struct assignment *assignment, const char *path, struct report *report,
                      json_t *more, struct error *error);

#endif
