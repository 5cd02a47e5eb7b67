#include "programs/kernel/memory.h"

#include "base/intern.h"
#include "base/status.h"

#include <string.h>

enum {
    CHUNK = 256,
    LEAF = 16,
    CHUNK_COUNT = SPACE_SIZE / CHUNK,

    /* Unused stack is not kept clean, so zeros that are in use need a number of their own. */
    UNUSED = 0,
    ZEROS_ON_STACK = 1,
};

enum mark {
    CLEAN,
    WRITTEN,
    FORGOTTEN,
};

/* A chunk gets the next slot of its part when it is first written, so the slots have no gaps. */
static struct part {
    uint32_t *chunks; /* of each slot */
    uint32_t *loaded; /* the content of each slot */
    uint32_t *leaves; /* the same, for each leaf */
    uint32_t *marked; /* chunks */
    uint32_t *stale;  /* leaves, which are NO_ID until they are saved */
    size_t slot_count, marked_count;
    memory_version version;
} parts[2];

static uint32_t *slots; /* of each chunk, plus 1 */
static uint8_t *marks;
static struct intern contents = {.width = CHUNK}, leaves = {.width = LEAF * sizeof(uint32_t)},
                     versions;
static uint64_t work;

static uint32_t number_of(struct intern *table, const void *bytes, size_t size)
{
    static struct error error;
    const uint32_t number = intern_add(table, bytes, size, &error);

    if (number == NO_ID)
        die_of(&error);
    return number;
}

static void number_the_zeros(void)
{
    static const unsigned char zeros[CHUNK], unlikely[CHUNK] = "\x01\xfeZEROS_ON_STACK\xfe\x01";

    number_of(&contents, zeros, CHUNK);
    number_of(&contents, unlikely, CHUNK);
    number_of(&leaves, zeros, leaves.width);
    number_of(&versions, zeros, 0);
}

bool memory_open(struct error *error)
{
    if (marks)
        return true;

    uint32_t *next = slots = space_table(sizeof *slots * CHUNK_COUNT * 8, error);
    if (!slots || !(marks = space_table(CHUNK_COUNT, error)))
        return false;
    for (struct part *part = parts; part < parts + COUNT_OF(parts); part++) {
        part->chunks = next += CHUNK_COUNT;
        part->loaded = next += CHUNK_COUNT;
        part->marked = next += CHUNK_COUNT;
        part->leaves = slots + (size_t)CHUNK_COUNT * 7 + (size_t)(part - parts) * CHUNK_COUNT / 2;
        part->stale = part->leaves + CHUNK_COUNT / 4;
    }
    number_the_zeros();
    return true;
}

static inline void mark(size_t first, size_t end, enum mark how)
{
    struct part *const part = &parts[first >= KERNEL_START / CHUNK];

    for (size_t chunk = first; chunk < end; chunk++) {
        if (!marks[chunk])
            part->marked[part->marked_count++] = (uint32_t)chunk;
        marks[chunk] = (uint8_t)how;
    }
}

void memory_touch(const void *address, size_t size)
{
    mark(space_offset(address) / CHUNK, (space_offset(address) + size + CHUNK - 1) / CHUNK,
         WRITTEN);
}

void memory_keep_stack(unsigned char *bottom, const unsigned char *old_bottom,
                       const unsigned char *top)
{
    const size_t spare = space_offset(bottom) % CHUNK;

    memset(bottom - spare, 0, spare);
    mark(space_offset(old_bottom) / CHUNK, space_offset(bottom) / CHUNK, FORGOTTEN);
    if (bottom < top)
        memory_touch(bottom, (size_t)(top - bottom));
}

static uint32_t content_of(uint32_t chunk, uint32_t before)
{
    const unsigned char *const bytes = space + (size_t)chunk * CHUNK;

    if (marks[chunk] == FORGOTTEN)
        return UNUSED;

    const uint32_t now = memcmp(bytes, intern_get(&contents, before), CHUNK) == 0
                             ? before
                             : number_of(&contents, bytes, CHUNK);
    return now == UNUSED && stack_of(bytes) < MAX_THREADS ? ZEROS_ON_STACK : now;
}

memory_version memory_save(enum memory_part which)
{
    struct part *const part = &parts[which];
    size_t stale_count = 0;

    work += part->marked_count;
    while (part->marked_count > 0) {
        const uint32_t chunk = part->marked[--part->marked_count];
        const uint32_t before = slots[chunk] ? part->loaded[slots[chunk] - 1] : UNUSED;
        const uint32_t now = content_of(chunk, before);

        marks[chunk] = CLEAN;
        if (now == before)
            continue;
        if (!slots[chunk]) {
            part->chunks[part->slot_count++] = chunk;
            slots[chunk] = (uint32_t)part->slot_count;
        }

        const uint32_t slot = slots[chunk] - 1;
        part->loaded[slot] = now;
        if (part->leaves[slot / LEAF] != NO_ID)
            part->stale[stale_count++] = slot / LEAF;
        part->leaves[slot / LEAF] = NO_ID;
    }
    if (stale_count == 0)
        return part->version;
    while (stale_count > 0) {
        const size_t leaf = part->stale[--stale_count];

        part->leaves[leaf] = number_of(&leaves, &part->loaded[leaf * LEAF], leaves.width);
    }

    size_t length = (part->slot_count + LEAF - 1) / LEAF;
    work += length / LEAF;
    while (length > 0 && part->leaves[length - 1] == 0)
        length--;
    return part->version = number_of(&versions, part->leaves, length * sizeof *part->leaves);
}

static void load_leaf(struct part *part, size_t leaf, uint32_t number)
{
    const uint32_t *const wanted = intern_get(&leaves, number);

    part->leaves[leaf] = number;
    for (size_t i = 0, slot = leaf * LEAF; i < LEAF; i++, slot++) {
        if (part->loaded[slot] != wanted[i]) {
            part->loaded[slot] = wanted[i];
            memcpy(space + (size_t)part->chunks[slot] * CHUNK,
                   intern_get(&contents, wanted[i] == ZEROS_ON_STACK ? UNUSED : wanted[i]), CHUNK);
            work++;
        }
    }
}

void memory_load(enum memory_part which, memory_version version)
{
    struct part *const part = &parts[which];

    if (memory_save(which) == version)
        return;

    const uint32_t *const wanted = intern_get(&versions, version);
    const size_t length = intern_size(&versions, version) / sizeof *wanted;

    for (size_t leaf = 0; leaf * LEAF < part->slot_count; leaf++)
        if (part->leaves[leaf] != (leaf < length ? wanted[leaf] : 0))
            load_leaf(part, leaf, leaf < length ? wanted[leaf] : 0);
    part->version = version;
}

void memory_reset(void)
{
    memory_load(MEMORY_PRIVATE, 0);
    memory_load(MEMORY_SHARED, 0);
    for (struct part *part = parts; part < parts + COUNT_OF(parts); part++)
        while (part->slot_count > 0)
            slots[part->chunks[--part->slot_count]] = 0;
    intern_free(&contents);
    intern_free(&leaves);
    intern_free(&versions);
    number_the_zeros();
}

size_t memory_used(void)
{
    return intern_memory(&contents) + intern_memory(&leaves) + intern_memory(&versions);
}

uint64_t memory_work(void)
{
    return work;
}
