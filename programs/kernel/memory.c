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

enum {
    PRIVATE, /* of one process at a time */
    SHARED,  /* the kernel's tables, shared memory, files and pipes */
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
} parts[2];

static memory_version private_version; /* that is loaded, but for the marked chunks */

static uint32_t *slots; /* of each chunk, plus 1 */
static uint8_t *marks;
static struct intern contents = {.width = CHUNK}, leaves = {.width = LEAF * sizeof(uint32_t)},
                     versions, wholes;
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
    number_of(&wholes, zeros, sizeof(uint32_t));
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
        part->leaves += 1 + MAX_THREADS; /* room for the start of a whole */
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

/* Bring the leaves up to date. Returns whether any has changed. */
static bool save_leaves(struct part *part)
{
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
    for (size_t i = 0; i < stale_count; i++)
        part->leaves[part->stale[i]] =
            number_of(&leaves, &part->loaded[(size_t)part->stale[i] * LEAF], leaves.width);
    return stale_count > 0;
}

/* Without the zeros at the end, which a version from before those slots were given lacks too. */
static size_t count_leaves(const struct part *part)
{
    size_t count = (part->slot_count + LEAF - 1) / LEAF;

    work += count / LEAF;
    while (count > 0 && part->leaves[count - 1] == 0)
        count--;
    return count;
}

memory_version memory_save(void)
{
    struct part *const part = &parts[PRIVATE];

    if (save_leaves(part))
        private_version =
            number_of(&versions, part->leaves, count_leaves(part) * sizeof *part->leaves);
    return private_version;
}

/* A whole is a count, so many private versions, and the shared leaves. The private versions differ
 * in almost every state: in a chunk, they would cost each state a chunk and a leaf of its own. */
memory_version memory_save_whole(const memory_version privates[], size_t count)
{
    struct part *const part = &parts[SHARED];
    uint32_t *const whole = part->leaves - count - 1;

    save_leaves(part);
    whole[0] = (uint32_t)count;
    memcpy(whole + 1, privates, count * sizeof *privates);
    return number_of(&wholes, whole, (1 + count + count_leaves(part)) * sizeof *whole);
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

static void load_leaves(struct part *part, const uint32_t wanted[], size_t count)
{
    for (size_t leaf = 0; leaf * LEAF < part->slot_count; leaf++)
        if (part->leaves[leaf] != (leaf < count ? wanted[leaf] : 0))
            load_leaf(part, leaf, leaf < count ? wanted[leaf] : 0);
}

void memory_load(memory_version version)
{
    if (memory_save() != version)
        load_leaves(&parts[PRIVATE], intern_get(&versions, version),
                    intern_size(&versions, version) / sizeof(uint32_t));
    private_version = version;
}

void memory_load_whole(memory_version version, memory_version privates[])
{
    const uint32_t *const whole = intern_get(&wholes, version), count = whole[0];

    memcpy(privates, whole + 1, count * sizeof *privates);
    save_leaves(&parts[SHARED]);
    load_leaves(&parts[SHARED], whole + 1 + count,
                intern_size(&wholes, version) / sizeof *whole - 1 - count);
}

void memory_reset(void)
{
    memory_load(0);
    save_leaves(&parts[SHARED]);
    load_leaves(&parts[SHARED], NULL, 0);
    for (struct part *part = parts; part < parts + COUNT_OF(parts); part++)
        while (part->slot_count > 0)
            slots[part->chunks[--part->slot_count]] = 0;
    intern_free(&contents);
    intern_free(&leaves);
    intern_free(&versions);
    intern_free(&wholes);
    number_the_zeros();
}

size_t memory_used(void)
{
    return intern_memory(&contents) + intern_memory(&leaves) + intern_memory(&versions) +
           intern_memory(&wholes);
}

uint64_t memory_work(void)
{
    return work;
}
