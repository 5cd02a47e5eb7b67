#include "base/arena.h"

#include "base/status.h"

#include <errno.h>
#include <search.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct arena_block {
    struct arena_block *next;
    max_align_t data[];
};

_Noreturn static void die_of_no_memory(void)
{
    die(STATUS_FAILED, "malloc failed: %s", strerror(ENOMEM));
}

void *arena_allocate(struct arena *arena, size_t count, size_t size)
{
    struct arena_block *block = must_allocate(1, sizeof *block + count * size);

    block->next = arena->blocks;
    arena->blocks = block;
    return block->data;
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(a, b);
}

const char *arena_text(struct arena *arena, const char *text)
{
    if (!text)
        return NULL;

    const char *const *kept = tfind(text, &arena->texts, compare_texts);
    if (!kept)
        kept = tsearch(must_format("%s", text), &arena->texts, compare_texts);
    if (!kept)
        die_of_no_memory();
    return *kept;
}

const char *arena_format(struct arena *arena, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    char *const text = must_vformat(format, arguments);
    va_end(arguments);

    const char *kept = arena_text(arena, text);
    free(text);
    return kept;
}

void arena_free(struct arena *arena)
{
    for (struct arena_block *next; arena->blocks; arena->blocks = next) {
        next = arena->blocks->next;
        free(arena->blocks);
    }
    tdestroy(arena->texts, free);
    arena->texts = NULL;
}
