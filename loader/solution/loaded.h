/* The users' files that this process has loaded. */
#ifndef LOADER_SOLUTION_LOADED_H
#define LOADER_SOLUTION_LOADED_H

#include "loader/compile.h"
#include "loader/object.h"
#include "model/workload.h"

struct loaded_build {
    struct object_file object;
    uintptr_t base; /* where it was loaded */
    const struct lab_solution *solution;
    struct region globals;
    unsigned char *first_values; /* of those */
};

struct loaded_file {
    struct loaded_file *next;
    char path[PATH_MAX];
    struct error outcome;
    struct source_file file;
    char warnings[WARNINGS_SIZE];
    struct loaded_build real;
    struct loaded_build silent; /* only if the file prints */
};

struct loaded_file *loaded_add(const char *path, struct error *error);

/* The file that was added with this path, or NULL. */
struct loaded_file *loaded_from(const char *path);

/* The file whose code or data has this address, or NULL. `build` may be NULL. */
const struct loaded_file *loaded_at(const void *address, const struct loaded_build **build);

/* loader_locate_error, for a file that may have no solution. */
void loaded_locate_error(const struct loaded_file *loaded, struct error *error);

/* "the variable count", or NULL. The text lasts until the next call. */
const char *loaded_variable_name(const void *address);

#endif
