/* A user's own solution: --solution=FILE.c. None of these dies, prints or reads standard input. */
#ifndef CLI_OWN_OWN_H
#define CLI_OWN_OWN_H

#include "cli/request.h"

/* Compile the file, see that it keeps the lab's rules, and load it for the rest of the process's
 * life. A process loads one file, however often it asks for it. This calls interrupt_catch. */
const struct lab_solution *own_load(const struct problem *problem, const char *path,
                                    struct error *error);

/* Between request_plan and any run on real processes, which cannot see most of a file's mistakes
 * and may hang on them: look for those in a short search, and have the workers explain a crash. It
 * does nothing for a built-in solution. */
bool own_rehearse(struct request *request, struct error *error);

/* The same solution, without any printing. */
const struct lab_solution *own_for_explorer(const struct lab_solution *solution);

/* If an error points into the user's file, by its `code` or by a leading "NAME:LINE: ", make it
 * name that line and quote it. */
void own_blame(struct error *error);

#endif
