/* The users' files that this process has loaded. */
#ifndef LOADER_LOADED_H
#define LOADER_LOADED_H

#include "loader/file.h"
#include "loader/object.h"
#include "model/instance.h"

struct own_build {
    struct own_object object;
    uintptr_t base; /* where it was loaded */
    const struct lab_solution *solution;
    struct region globals;
    unsigned char *first_values; /* of those */
};

struct own_loaded {
    struct own_loaded *next;
    char path[PATH_MAX];
    struct error outcome;
    struct own_file file;
    struct own_build real;
    struct own_build silent; /* only if the file prints */
};

/* The file whose code or data has this address, or NULL. `build` may be NULL. */
const struct own_loaded *loaded_at(const void *address, const struct own_build **build);

/* In blame.c: own_blame, for a file that may have no solution; and what trap_variable_name wants.
 */
void loaded_blame(const struct own_loaded *loaded, struct error *error);
const char *loaded_variable_name(const void *address);

/* In worker.c: have this forked worker explain its own crash or endless loop. */
void loaded_guard_worker(const struct instance *instance);

#endif
