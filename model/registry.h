/* The solutions that have registered themselves, and the starter files for new ones. */
#ifndef MODEL_REGISTRY_H
#define MODEL_REGISTRY_H

#include "base/error.h"

struct lab_solution;

/* What a solution's file registered. Built-in ones are in teaching order; a loaded file's is last.
 */
struct registration {
    const char *problem;
    const char *file;
    const struct lab_solution *solution;
};

const struct registration *registrations(size_t *count);

/* Forget all but the first `count`, before their file is unloaded or once it has been dealt with.
 */
void registrations_truncate(size_t count);

/* A problem that has no protocol to write has no starter file. */
const char *starter_text(const char *problem, struct error *error);

#endif
