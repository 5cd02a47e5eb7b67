/* The source text behind a site, for quoting in stories. */
#ifndef MODEL_SOURCE_H
#define MODEL_SOURCE_H

#include "model/registry.h"
#include "shm/op.h"

enum {
    SOURCE_CODE_SIZE = 200
};

struct source_place {
    const char *path; /* the file, as a key: equal files have equal pointers; NULL if not known */
    const char *text; /* all of that file, in UTF-8 */
    char name[256];   /* without its folder */
    int line;         /* from 1; 0 for NO_SITE */
    char code[SOURCE_CODE_SIZE]; /* that line, without its indentation */
};

void source_locate(site_id site, struct source_place *place);

/* The first line of a solution's own file, built in or the user's. */
void source_of_solution(const struct lab_solution *solution, struct source_place *place);

/* A line of a text, without its indentation. */
void source_line(const char *text, int number, char code[SOURCE_CODE_SIZE]);

/* Make a user's file known, under the name that its sites have. Both strings must last. */
void source_add(const char *path, const char *text);

#endif
