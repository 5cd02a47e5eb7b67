/* Each stack has an arena of its own, so an address does not depend on what other threads did. A
 * freed block is used again only when nothing points into it. So every use of freed memory is seen,
 * and a program that allocates and frees for ever still has finitely many states. */
#include "programs/kernel/heap.h"

#include <string.h>

#define ARENA_GRAINS (MEGABYTE / GRAIN)
#define ALL_GRAINS (HEAP_SIZE / GRAIN)

enum {
    COMMON_ARENA = MAX_THREADS, /* for what does not fit: the rest of the heap */
    LEAST_FREED = 2,            /* before a look for pointers is worth while */
    SLACK = 8,                  /* glibc's blocks have up to so many bytes to spare */
};

/* They lie just after the map. */
static struct arena_state {
    uint32_t next, end; /* in grains, from its start: where to look, and how far it was ever used */
    uint32_t live, freed;
} * arena_states(void)
{
    return (void *)(heap_map + ALL_GRAINS);
}

static struct arena_state *change_arena(size_t arena)
{
    memory_touch(&arena_states()[arena], sizeof(struct arena_state));
    return &arena_states()[arena];
}

static unsigned char *grain_address(size_t grain)
{
    return space + HEAP_START + grain * GRAIN;
}

static size_t length_at(size_t first)
{
    size_t length = 1;

    while (heap_map[first + length] == heap_map[first] + 1)
        length++;
    return length;
}

static void set_block(size_t first, size_t length, enum grain_use use)
{
    memory_touch(&heap_map[first], length);
    memset(&heap_map[first], (int)use + (use != GRAIN_UNUSED), length);
    heap_map[first] = (unsigned char)use;
}

const unsigned char *heap_block_of(const void *address)
{
    size_t grain = grain_of(space_offset(address));

    if (grain >= ALL_GRAINS || heap_map[grain] == GRAIN_UNUSED)
        return NULL;
    while (heap_map[grain] == GRAIN_INSIDE || heap_map[grain] == GRAIN_FREED)
        grain--;
    return grain_address(grain);
}

/* For each grain of an arena: whether something may point to it. */
static bool pointed_to[ARENA_GRAINS];

static void look_for_pointers(size_t arena, const unsigned char *start, const unsigned char *end)
{
    for (uintptr_t word; start + sizeof word <= end; start += sizeof word) {
        memcpy(&word, start, sizeof word);
        word -= (uintptr_t)grain_address(arena * ARENA_GRAINS);
        if (word < ARENA_GRAINS * GRAIN)
            pointed_to[word / GRAIN] = true;
    }
}

static void look_everywhere(const struct thread *thread, size_t arena)
{
    const struct process *const process = process_of(thread);

    look_for_pointers(arena, world.images[process->image]->data, world.images[process->image]->end);
    for (size_t other = 0; other <= COMMON_ARENA; other++)
        look_for_pointers(arena, grain_address(other * ARENA_GRAINS),
                          grain_address(other * ARENA_GRAINS + arena_states()[other].end));
    for (size_t i = 0; i < kernel->resource_count; i++)
        if (process->mappings[i])
            look_for_pointers(arena, resource_bytes(i),
                              resource_bytes(i) + kernel->resources[i].mapped);
    FOR_THREADS(each) {
        if (each->life == LIFE_NONE || each->process != thread->process)
            continue;
        look_for_pointers(arena, (const void *)each, (const void *)(each + 1));
        if (each->bottom)
            look_for_pointers(arena, space + each->bottom, stack_top(each->stack));
    }
}

static void reclaim(const struct thread *thread, size_t arena)
{
    struct arena_state *const state = change_arena(arena);
    const size_t base = arena * ARENA_GRAINS;

    memset(pointed_to, 0, state->end);
    look_everywhere(thread, arena);
    for (size_t at = 0, length; at < state->end; at += length) {
        length = heap_map[base + at] == GRAIN_UNUSED ? 1 : length_at(base + at);
        if (heap_map[base + at] == GRAIN_FIRST_FREED && !memchr(&pointed_to[at], true, length))
            set_block(base + at, length, GRAIN_UNUSED);
    }
    while (state->end > 0 && heap_map[base + state->end - 1] == GRAIN_UNUSED)
        state->end--;
    state->next = state->freed = 0;
}

/* An unused grain stays on each side of a block. */
static void *allocate_in(size_t arena, size_t length)
{
    struct arena_state *const state = change_arena(arena);
    const size_t base = arena * ARENA_GRAINS;
    const size_t room = arena == COMMON_ARENA ? ALL_GRAINS - base : ARENA_GRAINS;
    size_t start = state->next;

    for (size_t at = start; at < start + length + 2 && at < state->end; at++)
        if (heap_map[base + at] != GRAIN_UNUSED)
            start = at + 1;
    if (start + length + 2 > room)
        return NULL;
    set_block(base + start + 1, length, GRAIN_FIRST);
    state->next = (uint32_t)(start + 1 + length);
    state->end = state->next > state->end ? state->next : state->end;
    state->live++;
    return grain_address(base + start + 1);
}

void *heap_allocate(const struct thread *thread, size_t size)
{
    const struct arena_state *const state = &arena_states()[thread->stack];

    if (size > HEAP_SIZE)
        return NULL;
    if (state->freed >= LEAST_FREED && state->freed >= state->live)
        reclaim(thread, thread->stack);

    const size_t length = size < GRAIN ? 2 : (size + SLACK + GRAIN - 1) / GRAIN;
    void *const block = allocate_in(thread->stack, length);
    return block ? block : allocate_in(COMMON_ARENA, length);
}

size_t heap_block_size(const void *block)
{
    const size_t grain = grain_of(space_offset(block));

    return grain < ALL_GRAINS && block == grain_address(grain) && heap_map[grain] == GRAIN_FIRST
               ? length_at(grain) * GRAIN
               : 0;
}

void heap_free(void *block)
{
    const size_t grain = grain_of(space_offset(block)), size = heap_block_size(block);
    struct arena_state *const state =
        change_arena(grain / ARENA_GRAINS < COMMON_ARENA ? grain / ARENA_GRAINS : COMMON_ARENA);

    set_block(grain, size / GRAIN, GRAIN_FIRST_FREED);
    memory_touch(block, size);
    memset(block, 0, size);
    state->live--;
    state->freed++;
}
