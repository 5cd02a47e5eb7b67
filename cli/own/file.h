/* A user's source file, read and decoded. */
#ifndef CLI_OWN_FILE_H
#define CLI_OWN_FILE_H

#include "shm/error.h"

#include <limits.h>

struct own_file {
    char name[NAME_MAX + 1]; /* without its folder: what sites and messages call it */
    char folder[PATH_MAX];   /* from the root */
    char *text;
};

/* On success, free `text` when it has served. */
bool own_file_read(struct own_file *file, const char *path, struct error *error);

/* The first line of some C that has this identifier outside comments and strings, or 0. */
int find_identifier(const char *source, const char *identifier);

#endif
