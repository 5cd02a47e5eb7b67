/* What grading has found: a mark for each file, in the order in which they were given. */
#ifndef MODEL_MARKS_H
#define MODEL_MARKS_H

#include "base/json.h"
#include "base/status.h"
#include "model/workload.h"

struct mark {
    const char *file; /* as it was typed */
    char *path;       /* the same, in a form that --solution cannot take for a built-in name */
    bool skipped;     /* grading was interrupted before its turn */
    enum status status;
    json_t *result; /* as `grade --json` gives it; NULL until it is known */
};

struct marks {
    json_t *request; /* members "problem", "options", "required" and, for a ladder, "coverage" */
    const struct property *properties;
    size_t property_count;

    struct mark *files;
    size_t count;
    size_t graded;      /* how many have a result */
    int interrupted;    /* once grading has ended: the signal that cut it short, or 0 */
    enum status status; /* and whether every file is ok */
};

#endif
