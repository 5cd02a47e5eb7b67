/* A user's compiled file, read by elfutils: what it would call, and what it holds. */
#ifndef LOADER_OBJECT_H
#define LOADER_OBJECT_H

#include "base/error.h"

#include <libelf.h>
#include <stdint.h>

struct object_file {
    int fd;
    Elf *elf;
};

/* It takes over the descriptor. The object stays mapped for as long as the process lives. */
bool object_open(struct object_file *object, int fd, struct error *error);

/* The names that it needs from elsewhere, one at a time and then NULL. *cursor starts at 0. */
const char *object_next_import(const struct object_file *object, size_t *cursor);

bool object_defines(const struct object_file *object, const char *name);

/* How many functions would run when it is loaded and unloaded. */
size_t object_count_hooks(const struct object_file *object);

/* How many bytes it takes once it is loaded. */
size_t object_memory_size(const struct object_file *object);

/* The symbol of the variable that lies so far from the load address, or NULL. */
const char *object_variable(const struct object_file *object, uintptr_t offset);

/* The line, in the source file of this name, of the code that lies so far from the load address, or
 * 0. For code that was inlined from a header, it is the line of the call. */
int object_line(const struct object_file *object, uintptr_t offset, const char *file);

#endif
