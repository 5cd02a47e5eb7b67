/* A table that gives each different string of bytes a number: 0, 1, 2, ... in order of arrival.
 * It compares the bytes themselves, so two states are never confused because their hashes are. */
#ifndef BASE_INTERN_H
#define BASE_INTERN_H

#include "base/error.h"

#include <stdint.h>

#define NO_ID UINT32_MAX

/* All zeros is an empty table for strings of any length. Set `width` if all have the same. */
struct intern {
    size_t width;
    uint32_t count;
    unsigned char *bytes;
    size_t used, capacity;
    size_t *ends; /* of each string, if they differ in length */
    size_t ends_capacity;
    struct intern_slot {
        uint32_t hash;
        uint32_t id; /* plus 1; 0 for an empty slot */
    } * slots;
    unsigned bits; /* there are 2^bits slots */
};

uint32_t intern_hash(const void *key, size_t size);

/* The number of a string, which is new if it equals the count before. NO_ID if memory ran out. */
uint32_t intern_add(struct intern *table, const void *key, size_t size, struct error *error);
uint32_t intern_add_hashed(struct intern *table, const void *key, size_t size, uint32_t hash,
                           struct error *error);

/* NO_ID if it is not there. */
uint32_t intern_find(const struct intern *table, const void *key, size_t size);

/* A big table misses the cache at each slot and at each string. These start the two fetches early:
 * call the first for a whole batch of keys, then the second, and then add them. */
void intern_prefetch_slot(const struct intern *table, uint32_t hash);
void intern_prefetch_string(const struct intern *table, uint32_t hash);

/* Good until the next addition. */
static inline const void *intern_get(const struct intern *table, uint32_t id)
{
    return table->bytes + (table->width ? id * table->width : id ? table->ends[id - 1] : 0);
}

static inline size_t intern_size(const struct intern *table, uint32_t id)
{
    return table->width ? table->width : table->ends[id] - (id ? table->ends[id - 1] : 0);
}

size_t intern_memory(const struct intern *table);

/* Free the hash table, keeping the strings: only intern_get and intern_size work afterwards. */
void intern_seal(struct intern *table);

/* Leaves it empty, with the same width. */
void intern_free(struct intern *table);

#endif
