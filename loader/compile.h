/* From a user's file to a shared object that exists only in memory. */
#ifndef LOADER_COMPILE_H
#define LOADER_COMPILE_H

#include "loader/file.h"

/* Compile with $CC, or cc, against the headers inside the program; if `silent`, with silence.h too.
 * Returns a descriptor of the result, or -1, perhaps with the compiler's words as the detail. */
int own_compile(const struct own_file *file, bool silent, struct error *error);

#endif
