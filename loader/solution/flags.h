/* How a solution's file is compiled. */
#ifndef LOADER_SOLUTION_FLAGS_H
#define LOADER_SOLUTION_FLAGS_H

#include "loader/file.h"

/* Make a shared object of it, against the headers inside the program; if `silent`, with silence.h
 * too. `warnings` and the result are those of `compile`. */
int solution_compile(const struct source_file *file, bool silent, char *warnings,
                     struct error *error);

#endif
