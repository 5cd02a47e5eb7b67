/* From an address to the name that the program has for it: `forks[2]`, `shared->count`. It looks
 * through the global variables and the given frames, and follows their pointers. */
#ifndef PROGRAMS_CODE_NAMES_H
#define PROGRAMS_CODE_NAMES_H

#include "programs/code/image.h"

enum {
    NAME_SIZE = 96
};

/* A function that has been called, and has not yet returned. */
struct frame {
    code_site site;
    unsigned char *pointer;
};

struct name_query {
    const struct image *image;
    const struct frame *frames;
    size_t frame_count;
    bool (*is_readable)(const void *address, size_t size); /* NULL: follow no pointers */

    /* What is sought: some bytes, and where the block that holds them starts, if a pointer into
     * that would do. Or else, with no address, an int that holds `id`. */
    const unsigned char *address, *block;
    size_t size;
    int id;
};

/* Returns false if nothing leads there. */
bool name_find(const struct name_query *query, char name[NAME_SIZE]);

/* How many bytes there are from the address to the end of the array that holds it. 0 if it is in
 * no array whose length is declared. */
size_t name_room_in_array(const struct name_query *query);

/* Whether one of the identifiers in a name, or all of it, is in a list such as "flag,turn". The
 * list may be NULL. */
bool name_is_listed(const char *name, const char *list);

#endif
