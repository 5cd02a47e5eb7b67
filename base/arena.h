/* Memory for many small things that all end together. All zeros is an empty arena. Like
 * must_allocate, these die if there is no memory. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/error.h"

struct arena {
    struct arena_block *blocks;
    void *texts; /* a tsearch tree */
};

/* Zeroed. */
void *arena_allocate(struct arena *arena, size_t count, size_t size);

/* A copy of a text, or NULL for NULL. Equal texts share one copy. */
const char *arena_text(struct arena *arena, const char *text);
const char *arena_format(struct arena *arena, const char *format, ...) PRINTF_LIKE(2);

void arena_free(struct arena *arena);

#endif
