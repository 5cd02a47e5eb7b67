/* Writing a user's files, and the headers that they include, into the temporary folder. The
 * compiler then reads each one as the lab has decoded it, but calls it by the user's name. */
#ifndef LOADER_UNIT_H
#define LOADER_UNIT_H

#include "loader/file.h"

#include <sys/types.h>

struct unit {
    struct unit *next;
    struct source_file file;
    const char *root;    /* the folder of the C file that led to it */
    char name[PATH_MAX]; /* what messages call it: its path from there */
    char path[32];       /* for the compiler, which runs in "here" */
    bool is_header;
    bool needs_folder; /* it may include a file whose name only the compiler can work out */
    dev_t device;      /* with `inode`, which header it is */
    ino_t inode;
};

/* The working folder must be "here". Returns a list of the files and then their headers, which
 * lasts as long as the process. */
const struct unit *units_write(const struct source_file files[], size_t count, struct error *error);

#endif
