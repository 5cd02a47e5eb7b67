#include "base/intern.h"

#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    FIRST_BITS = 6,
    MOST_BITS = 31,
};

uint32_t intern_hash(const void *key, size_t size)
{
    return (uint32_t)(XXH3_64bits(key, size) >> 32);
}

/* A slot's place comes from the top of its hash, so growing needs no string, and runs in order. */
static size_t home(const struct intern *table, uint32_t hash)
{
    return hash >> (32 - table->bits);
}

static size_t slot_count(const struct intern *table)
{
    return table->slots ? (size_t)1 << table->bits : 0;
}

static bool grow(struct intern *table, struct error *error)
{
    struct intern_slot *const old = table->slots;
    const size_t old_count = slot_count(table);
    const unsigned bits = old ? table->bits + 1 : FIRST_BITS;

    if (bits > MOST_BITS)
        return error_failed(error, "there are more states than one table can number");

    struct intern_slot *slots = allocate((size_t)1 << bits, sizeof *slots, error);
    if (!slots)
        return false;
    table->slots = slots;
    table->bits = bits;
    for (size_t i = 0; i < old_count; i++) {
        if (!old[i].id)
            continue;

        size_t at = home(table, old[i].hash);
        while (slots[at].id)
            at = (at + 1) & (slot_count(table) - 1);
        slots[at] = old[i];
    }
    free(old);
    return true;
}

/* The slot that holds this key, or the empty one where it belongs. */
static struct intern_slot *locate(const struct intern *table, const void *key, size_t size,
                                  uint32_t hash)
{
    for (size_t at = home(table, hash);; at = (at + 1) & (slot_count(table) - 1)) {
        struct intern_slot *slot = &table->slots[at];

        if (!slot->id || (slot->hash == hash && intern_size(table, slot->id - 1) == size &&
                          memcmp(intern_get(table, slot->id - 1), key, size) == 0))
            return slot;
    }
}

uint32_t intern_add_hashed(struct intern *table, const void *key, size_t size, uint32_t hash,
                           struct error *error)
{
    if (table->count >= slot_count(table) / 4 * 3 && !grow(table, error))
        return NO_ID;

    struct intern_slot *slot = locate(table, key, size, hash);
    if (slot->id)
        return slot->id - 1;

    if (!reserve(&table->bytes, &table->capacity, table->used + size + 1, 1, error) ||
        (!table->width && !reserve(&table->ends, &table->ends_capacity, (size_t)table->count + 1,
                                   sizeof *table->ends, error)))
        return NO_ID;
    memcpy(table->bytes + table->used, key, size);
    table->used += size;
    if (!table->width)
        table->ends[table->count] = table->used;
    *slot = (struct intern_slot){hash, ++table->count};
    return slot->id - 1;
}

uint32_t intern_add(struct intern *table, const void *key, size_t size, struct error *error)
{
    return intern_add_hashed(table, key, size, intern_hash(key, size), error);
}

uint32_t intern_find(const struct intern *table, const void *key, size_t size)
{
    return table->slots ? locate(table, key, size, intern_hash(key, size))->id - 1 : NO_ID;
}

void intern_prefetch_slot(const struct intern *table, uint32_t hash)
{
    __builtin_prefetch(&table->slots[home(table, hash)]);
}

void intern_prefetch_string(const struct intern *table, uint32_t hash)
{
    size_t at = home(table, hash);

    while (table->slots[at].id && table->slots[at].hash != hash)
        at = (at + 1) & (slot_count(table) - 1);
    if (table->slots[at].id) {
        const unsigned char *const string = intern_get(table, table->slots[at].id - 1);

        __builtin_prefetch(string);
        __builtin_prefetch(string + table->width); /* it may end in the next line of the cache */
    }
}

size_t intern_memory(const struct intern *table)
{
    return table->capacity + table->ends_capacity * sizeof *table->ends +
           slot_count(table) * sizeof *table->slots;
}

void intern_seal(struct intern *table)
{
    free(table->slots);
    table->slots = NULL;
}

void intern_free(struct intern *table)
{
    free(table->bytes);
    free(table->ends);
    free(table->slots);
    *table = (struct intern){.width = table->width};
}
