/* The source text behind a site, for quoting in stories. */
#ifndef MODEL_SOURCE_H
#define MODEL_SOURCE_H

#include "base/arena.h"
#include "shm/op.h"

enum {
    SOURCE_CODE_SIZE = 200
};

/* A line of source. All zeros is nowhere. */
struct location {
    const char *file;  /* without its folder */
    const char *label; /* "file.c:12" */
    const char *text;  /* all of the file, in UTF-8, if known; equal files have equal pointers */
    int line;          /* from 1 */
};

/* Its label, and its line without the indentation; or "". The line lasts until the next call. */
const char *location_label(const struct location *location);
const char *location_code(const struct location *location);

/* The names go into the arena. A file's text lasts as long as the program. */
struct location source_at(struct arena *arena, site_id site);

/* The first line of a file that is built in or, for NULL, of the user's. */
struct location source_file(struct arena *arena, const char *path);

/* A line of a text, without its indentation. */
void source_line(const char *text, int number, char code[SOURCE_CODE_SIZE]);

/* Make a user's file known, under the name that its sites have. Both strings must last. */
void source_add(const char *path, const char *text);

#endif
