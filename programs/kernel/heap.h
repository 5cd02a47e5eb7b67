/* The map of a process's heap: a byte for each 16 bytes, which says whether they are in a block. */
#ifndef PROGRAMS_KERNEL_HEAP_H
#define PROGRAMS_KERNEL_HEAP_H

#include "programs/kernel/kernel.h"

enum {
    GRAIN = 16
};

enum grain_use {
    GRAIN_UNUSED,
    GRAIN_FIRST,
    GRAIN_INSIDE,
    GRAIN_FIRST_FREED,
    GRAIN_FREED,
};

#define heap_map (space + HEAP_MAP_START)

static inline size_t grain_of(size_t offset)
{
    return (offset - HEAP_START) / GRAIN;
}

/* As access_obstacle. To read a little past a block's end harms nobody, so it is let pass. */
static inline const char *heap_obstacle(size_t offset, size_t size, bool writes)
{
    if (offset + size > HEAP_START + HEAP_SIZE)
        return "goes past the end of the heap, and dies of SIGSEGV";
    for (size_t grain = grain_of(offset); grain <= grain_of(offset + size - 1); grain++) {
        if (heap_map[grain] >= GRAIN_FIRST_FREED)
            return "uses %s, which has been freed";
        if (heap_map[grain] == GRAIN_UNUSED)
            return writes ? "writes outside the block that malloc gave it, which corrupts the heap"
                          : NULL;
    }
    return NULL;
}

/* A block of zeros for this thread, or NULL if the heap is full. */
void *heap_allocate(const struct thread *thread, size_t size);

/* The start of the block, freed or not, that holds an address; or NULL. */
const unsigned char *heap_block_of(const void *address);

/* The size of the block that starts here and is not freed, or 0; and the end of such a block. */
size_t heap_block_size(const void *block);
void heap_free(void *block);

#endif
