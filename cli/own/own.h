/* A user's own solution: --solution=FILE.c. */
#ifndef CLI_OWN_OWN_H
#define CLI_OWN_OWN_H

#include "problems/problem.h"

/* Compile the file, see that it keeps the lab's rules, and load it for the rest of the process's
 * life. Every refusal comes back as the error: this never dies, prints or reads standard input. It
 * calls interrupt_catch. */
const struct lab_solution *own_load(const struct problem *problem, const char *path,
                                    struct error *error);

#endif
