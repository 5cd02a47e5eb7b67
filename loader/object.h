/* A user's compiled file, as an ELF shared object: what it would call, and what it holds. */
#ifndef LOADER_OBJECT_H
#define LOADER_OBJECT_H

#include "base/error.h"

#include <stdint.h>

struct own_object {
    int fd;
    const unsigned char *bytes;
    size_t size;
};

/* It takes over the descriptor. The object stays mapped for as long as the process lives. */
bool object_open(struct own_object *object, int fd, struct error *error);

/* The names that it needs from elsewhere, one at a time and then NULL. *cursor starts at 0. */
const char *object_next_import(const struct own_object *object, size_t *cursor);

bool object_defines(const struct own_object *object, const char *name);

/* How many functions would run when it is loaded and unloaded. */
size_t object_count_hooks(const struct own_object *object);

/* The symbol of the variable that lies so far from the load address, or NULL. */
const char *object_variable(const struct own_object *object, uintptr_t offset);

#endif
