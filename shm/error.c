#include "shm/error.h"

#include <errno.h>
#include <malloc.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_BLOCK = 3 << 20
};

__attribute__((format(printf, 3, 0))) static void record(struct error *error, enum error_kind kind,
                                                         const char *format, va_list arguments)
{
    if (error->kind != ERROR_NONE)
        return;
    error->kind = kind;
    vsnprintf(error->message, sizeof error->message, format, arguments);
}

bool error_invalid(struct error *error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    record(error, ERROR_INVALID, format, arguments);
    va_end(arguments);
    return false;
}

bool error_failed(struct error *error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    record(error, ERROR_FAILED, format, arguments);
    va_end(arguments);
    return false;
}

bool error_call(struct error *error, const char *call, int number)
{
    return error_failed(error, "%s failed: %s", call, strerror(number));
}

const char *error_text(const struct error *error)
{
    static char text[1 << 13];

    snprintf(text, sizeof text, "%s%s%s", error->message, error->detail ? "\n" : "",
             error->detail ? error->detail : "");
    return text;
}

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

void append(char *buffer, size_t size, const char *format, ...)
{
    const size_t used = strlen(buffer);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(buffer + used, size - used, format, arguments);
    va_end(arguments);
}
