/* A compiled program, placed in memory. The lab does the dynamic linker's work itself: it decides
 * what each imported name means, and none of the program's code runs while it is loaded. */
#ifndef PROGRAMS_CODE_IMAGE_H
#define PROGRAMS_CODE_IMAGE_H

#include "loader/file.h"
#include "loader/object.h"
#include "programs/space.h"

#include <elfutils/libdw.h>

struct function_list {
    void (**functions)(void);
    size_t count;
};

struct image {
    struct source_file *files;
    size_t file_count;
    struct object_file object;
    Dwarf *dwarf;

    unsigned char *base, *end;
    unsigned char *data;         /* from here to `end` is what it can write */
    unsigned char *first_values; /* of the start of that; the rest is zeros at first */
    size_t set_size;
    int (*main)(int, char **, char **);
    bool main_is_void;
    bool waits_bare; /* it writes wait() with no argument, and never with one */
    struct function_list constructors, destructors;
    struct {
        const void *first_values;
        size_t set, size;
    } thread_locals;
    struct image *next;
};

/* What an imported name stands for, or NULL with an error. */
typedef void *import_resolver(const struct image *image, const char *name, struct error *error);

/* `flags` are the user's, for the compiler; both lists end with NULL. The image lasts as long as
 * the lab. */
struct image *image_load(const char *const paths[], const char *const flags[],
                         import_resolver *resolve, struct error *error);

/* The image that holds an address, or NULL. */
const struct image *image_at(const void *address);

#endif
