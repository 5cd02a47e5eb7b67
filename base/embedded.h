/* Files that the build put inside the program, so that it works with the sources gone. */
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

#include <stddef.h>

struct embedded_file {
    const char *path; /* from the top of the source tree */
    const char *text; /* ends with a NUL, which `size` does not count */
    size_t size;
};

/* All of them. The last has a NULL path. */
extern const struct embedded_file embedded_files[];

/* The file whose path `path` ends in, as a __FILE__ from any build folder does, or NULL. */
const struct embedded_file *embedded_find(const char *path);

#endif
