/* A user's source file, read, decoded, and mended where it was pasted. */
#ifndef LOADER_FILE_H
#define LOADER_FILE_H

#include "base/error.h"

#include <limits.h>

struct source_file {
    char name[NAME_MAX + 1]; /* without its folder: what sites and messages call it */
    char folder[PATH_MAX];   /* from the root */
    char *text;
};

/* On success, free `text` when it has served. */
bool source_file_read(struct source_file *file, const char *path, struct error *error);

/* Where some C first has this identifier, outside comments, strings and `#if 0`: as a pointer, or
 * the end of the text; and as a line, or 0. */
const char *seek_identifier(const char *source, const char *identifier);
int find_identifier(const char *source, const char *identifier);

/* False too if the file cannot be read. */
bool file_has_identifier(const char *path, const char *identifier);

/* By its name. */
bool is_c_file(const char *path);

#endif
