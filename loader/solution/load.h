/* A user's own solution: --solution=FILE.c. None of these dies, prints or reads standard input. */
#ifndef LOADER_SOLUTION_LOAD_H
#define LOADER_SOLUTION_LOAD_H

#include "model/registry.h"

/* Compile the file, see that it keeps the lab's rules, and load it for the rest of the process's
 * life. Asking for the same path again gives the same answer. This calls interrupt_catch. */
const struct lab_solution *loader_load(const char *problem, const char *path, struct error *error);

/* Whether the compiler works at all. */
bool loader_try_compiler(struct error *error);

/* False for a built-in solution, for which the rest do nothing. */
bool loader_has_loaded(const struct lab_solution *solution);

/* The compiler's warnings about uninitialised variables, one a line, or NULL. */
const char *loader_warnings(const struct lab_solution *solution);

/* The same solution, without any printing. */
const struct lab_solution *loader_silenced(const struct lab_solution *solution);

/* If an error points into the solution's file, by its `code` or by a leading "NAME:LINE: ", make it
 * name that line and quote it. */
void loader_locate_error(const struct lab_solution *solution, struct error *error);

#endif
