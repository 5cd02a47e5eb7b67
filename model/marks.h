/* What grading has found: a mark for each hand-in, in the order in which they were given. */
#ifndef MODEL_MARKS_H
#define MODEL_MARKS_H

#include "base/json.h"
#include "base/status.h"
#include "model/workload.h"

/* A property, as the teacher counts it. */
struct criterion {
    const char *name;
    const char *summary;
    bool applies;  /* it can be judged with these options */
    bool required; /* it decides the verdict */
    bool possible; /* it asks for some schedule, so no one schedule breaks it */
    bool scored;
    double points;
};

struct mark {
    const char *file; /* a file or a folder, as it was typed */
    const char *path; /* the same, in a form that a command cannot take for anything else */
    bool skipped;     /* grading was interrupted before its turn */
    enum status status;
    json_t *result;  /* as `grade --json` gives it; NULL until it is known */
    json_t *stories; /* optional: for each broken property, a text for the student */
    json_t *page;    /* optional: the data of its page, until that has been written */
};

struct marks {
    /* Members "options" and, for solutions, "problem" and perhaps "coverage". */
    json_t *request;
    struct criterion criteria[MAX_PROPERTIES];
    size_t criterion_count;
    bool has_points; /* the teacher gave them; otherwise each required property is worth 1 */

    bool sandboxed;
    const char *why_no_sandbox; /* NULL if there is one, or none was wanted */

    struct mark *files;
    size_t count;
    size_t graded;      /* how many have a result */
    int interrupted;    /* once grading has ended: the signal that cut it short, or 0 */
    enum status status; /* and whether every hand-in is ok */
};

/* Score the criteria. `points` is the value of --points, or NULL. */
bool marks_set_points(struct marks *marks, const char *points, struct error *error);

/* "holds", "violated" and so on; NULL if the property was not judged. */
const char *mark_answer(const struct mark *mark, const struct criterion *criterion);

/* Whether it holds, if only within a bound. */
bool mark_meets(const struct mark *mark, const struct criterion *criterion);

double mark_points(const struct marks *marks, const struct mark *mark);
double marks_most_points(const struct marks *marks); /* for one hand-in */

#endif
