/* A user's own solution: --solution=FILE.c. None of these dies, prints or reads standard input. */
#ifndef LOADER_OWN_H
#define LOADER_OWN_H

#include "problems/request.h"

/* Compile the file, see that it keeps the lab's rules, and load it for the rest of the process's
 * life. Asking for the same path again gives the same answer. This calls interrupt_catch. */
const struct lab_solution *own_load(const struct problem *problem, const char *path,
                                    struct error *error);

/* The rest do nothing for a built-in solution. */

/* Between request_plan and any run on real processes, which cannot see most of a file's mistakes
 * and may hang on them: look for those in a short search. */
bool own_rehearse(const struct request *request, struct error *error);

/* The same solution, without any printing. */
const struct lab_solution *own_silenced(const struct lab_solution *solution);

/* If an error points into the solution's file, by its `code` or by a leading "NAME:LINE: ", make it
 * name that line and quote it. */
void own_blame(const struct lab_solution *solution, struct error *error);

/* The problem's starter file. A problem that has no protocol to write has none. */
const char *own_starter(const struct problem *problem, struct error *error);

#endif
