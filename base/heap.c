#include "base/heap.h"

#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_BLOCK = 3 << 20
};

/* A search's tables are huge and read at random, so most of its time would go on page faults and on
 * misses in the TLB. It is only advice, and whether the kernel takes it makes no other difference.
 */
static void *prefer_huge_pages(void *block, size_t size)
{
    if (block && size >= HUGE_BLOCK) {
        const size_t offset = (uintptr_t)block % (size_t)getpagesize();

        (void)madvise((char *)block - offset, malloc_usable_size(block) + offset, MADV_HUGEPAGE);
    }
    return block;
}

void *allocate(size_t count, size_t size, struct error *error)
{
    void *block = calloc(count ? count : 1, size ? size : 1);

    if (!block)
        error_call(error, "calloc", ENOMEM);
    return prefer_huge_pages(block, count * size);
}

bool reserve(void *array, size_t *capacity, size_t count, size_t size, struct error *error)
{
    if (count <= *capacity)
        return true;

    const size_t wanted = count + count / 2 + 4;
    void *items;

    memcpy(&items, array, sizeof items);
    items = prefer_huge_pages(reallocarray(items, wanted, size), wanted * size);
    if (!items)
        return error_call(error, "realloc", ENOMEM);
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}
