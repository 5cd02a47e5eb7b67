/* A mark in words, for all the formats. Each text is UTF-8, and "" where there is nothing to say.
 */
#ifndef VIEWS_GRADE_ROW_H
#define VIEWS_GRADE_ROW_H

#include "base/arena.h"
#include "model/marks.h"

/* Each is one line. */
struct row {
    const char *file;
    const char *broken;    /* "mutual-exclusion progress" */
    const char *why;       /* how one of those broke; or the error, the limit or the bound */
    const char *replay;    /* a shell command that shows that */
    const char *options;   /* "procs=2 memory=tso" */
    const char *own_sizes; /* those of the options that the file chose for itself */
    const char *points;
};

struct row row_of(struct arena *arena, const struct marks *marks, const struct mark *mark);

/* All the lines of its error. */
const char *row_error(struct arena *arena, const struct mark *mark);

/* An array's strings, or an object's members as NAME=VALUE, between spaces. */
const char *row_words(struct arena *arena, json_t *values);

/* To an autograder, a test is one of these criteria for one hand-in. */
static inline bool is_tested(const struct criterion *criterion)
{
    return criterion->required || criterion->scored;
}

struct finding {
    enum {
        FINDING_HOLDS,
        FINDING_VIOLATED,
        FINDING_REFUSED,
        FINDING_UNDECIDED,
    } kind;
    const char *words;  /* they follow the property's name: "is violated" */
    const char *detail; /* lines, with no control character but tabs */
};

struct finding finding_of(struct arena *arena, const struct mark *mark,
                          const struct criterion *criterion);

/* A name for each hand-in that no other has, with no dot and no slash in it. */
const char *const *short_names(struct arena *arena, const struct marks *marks);

/* "bubblewrap"; or "none", and perhaps why. */
const char *sandbox_words(struct arena *arena, const struct marks *marks);

#endif
