/* From a user's C files to an object that exists only in memory. */
#ifndef LOADER_COMPILE_H
#define LOADER_COMPILE_H

#include "loader/file.h"

/* Both lists end with NULL. */
struct compilation {
    const struct source_file *files;
    size_t file_count;
    const char *const *flags; /* they follow the files, so they may name libraries */

    /* The embedded files whose paths start with one of these are there for the compiler, which
     * finds each at "../PATH". */
    const char *const *embedded;
};

/* Compile and link with $CC, or cc, and with debugging information. Returns a descriptor of the
 * result, or -1, perhaps with the compiler's messages as the error's detail. */
int compile(const struct compilation *compilation, struct error *error);

#endif
