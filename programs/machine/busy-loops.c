#include "programs/machine/busy-loops.h"

#include "base/heap.h"
#include "base/intern.h"
#include "programs/code/plain-blocks.h"
#include "programs/kernel/learned.h"

#include <string.h>

enum {
    LARGEST_STACK = 8192,
    MOST_BYTES = 16 << 20,
};

/* The stacks at which loops began. For each, `ends` has a count of blocks, and the stack then. */
static struct intern beginnings;
static unsigned char *ends;
static size_t ends_capacity;
static uint32_t current;

static void mark_block(code_site block, bool is_plain)
{
    site_flags[block] |= SITE_IS_DECODED | (is_plain ? SITE_IS_PLAIN : 0);
}

void busy_loops_find(code_site block)
{
    if (site_flags[block] & SITE_IS_DECODED)
        return;
    mark_block(block, false);
    plain_blocks_find(block, mark_block);
}

static size_t size_of_stack(const struct thread *thread)
{
    return (size_t)(stack_top(thread->stack) - (space + thread->bottom));
}

static unsigned char *current_end(void)
{
    return ends + ((const unsigned char *)intern_get(&beginnings, current) - beginnings.bytes) +
           current * sizeof(uint64_t);
}

/* A stack holds frame pointers, so equal stacks are at the same place too. */
bool busy_loop_begin(const struct thread *thread, uint64_t most, uint64_t *skipped)
{
    const size_t size = size_of_stack(thread);
    struct error ignored = {0}; /* without the memory, the loop is simply run */
    uint64_t blocks;

    if (beginnings.used > MOST_BYTES)
        busy_loops_forget();

    const uint32_t known = beginnings.count;
    if (size > LARGEST_STACK ||
        !reserve(&ends, &ends_capacity, beginnings.used + size + (known + 1) * sizeof blocks, 1,
                 &ignored) ||
        (current = intern_add(&beginnings, space + thread->bottom, size, &ignored)) == NO_ID)
        return false;
    if (current == known)
        return busy_loop_note(thread, 0);
    memcpy(&blocks, current_end(), sizeof blocks);
    if (blocks >= most)
        return false;
    memcpy(space + thread->bottom, current_end() + sizeof blocks, size);
    memory_touch(space + thread->bottom, size);
    *skipped = blocks;
    return true;
}

bool busy_loop_note(const struct thread *thread, uint64_t blocks)
{
    if (current == NO_ID || size_of_stack(thread) != intern_size(&beginnings, current))
        return false;
    memcpy(current_end(), &blocks, sizeof blocks);
    memcpy(current_end() + sizeof blocks, space + thread->bottom, size_of_stack(thread));
    return true;
}

void busy_loops_forget(void)
{
    intern_free(&beginnings);
    current = NO_ID;
}
