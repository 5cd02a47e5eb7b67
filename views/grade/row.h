/* A mark in words, as the table, TAP and CSV all give it. */
#ifndef VIEWS_GRADE_ROW_H
#define VIEWS_GRADE_ROW_H

#include "model/marks.h"

/* Each is one line of UTF-8, and "" where there is nothing to say. */
struct row {
    char *file;
    char *broken;    /* "mutual-exclusion progress" */
    char *why;       /* how one of those broke; or the error, the limit or the bound */
    char *replay;    /* a shell command that shows that */
    char *options;   /* "procs=2 memory=tso" */
    char *own_sizes; /* those of the options that the file chose for itself */
};

struct row row_of(const struct marks *marks, const struct mark *mark);
void row_free(struct row *row);

/* An array's strings, or an object's members as NAME=VALUE, between spaces. Free the result. */
char *row_words(json_t *values);

#endif
