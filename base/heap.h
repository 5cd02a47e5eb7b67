/* Private memory, with failures reported like any other call's. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include "base/error.h"

/* calloc that reports. It returns a real block for a count of 0 too. */
void *allocate(size_t count, size_t size, struct error *error);

/* Make room for `count` items in a growing array, given the address of its pointer. */
bool reserve(void *array, size_t *capacity, size_t count, size_t size, struct error *error);

#endif
