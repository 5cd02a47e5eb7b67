/* The one user's file that a process has loaded. */
#ifndef CLI_OWN_LOADED_H
#define CLI_OWN_LOADED_H

#include "cli/own/file.h"
#include "cli/own/object.h"

#include <ipclab/lab.h>

struct own_build {
    struct own_object object;
    uintptr_t base; /* where it was loaded */
    const struct lab_solution *solution;
};

struct own_loaded {
    struct own_file file;
    struct own_build real;
    struct own_build silent; /* only if the file prints */
};

extern struct own_loaded own_loaded;

/* For trap_variable_name. */
const char *own_variable_name(const void *address);

#endif
