/* From a user's C files to an object that exists only in memory. */
#ifndef LOADER_COMPILE_H
#define LOADER_COMPILE_H

#include "loader/file.h"

enum {
    WARNINGS_SIZE = 2000
};

/* Both lists end with NULL. */
struct compilation {
    const struct source_file *files;
    size_t file_count;
    const char *const *flags; /* they follow the files, so they may name libraries */

    /* The embedded files whose paths start with one of these are there for the compiler, which
     * finds each at "../PATH". */
    const char *const *embedded;

    /* Optional: a text of WARNINGS_SIZE bytes. The warnings about uninitialised variables are added
     * to it. */
    char *warnings;
};

/* Compile and link with $CC, or cc: as C17 with GNU extensions, with debugging information, and
 * with uninitialised local variables set to 0. Returns a descriptor of the result, or -1, perhaps
 * with the compiler's messages as the error's detail. Trouble with the machine is ERROR_FAILED. */
int compile(const struct compilation *compilation, struct error *error);

#endif
