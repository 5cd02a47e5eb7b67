/* From a user's file to a shared object that exists only in memory. */
#ifndef CLI_OWN_COMPILE_H
#define CLI_OWN_COMPILE_H

#include "cli/own/file.h"

/* Compile with $CC, or cc, against the headers inside the program. `flags` are extra, and end with
 * NULL. Returns a descriptor of the result, or -1, perhaps with the compiler's words as the error's
 * detail. */
int own_compile(const struct own_file *file, const char *const flags[], struct error *error);

#endif
