#include "shm/objects.h"

#include "base/heap.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* An index just outside an array lands in a gap, and not on somebody else's object. */
enum {
    GAP = 4096
};

bool objects_open(struct objects *objects, size_t problem_size, size_t solution_size,
                  struct error *error)
{
    const size_t solution_offset = (problem_size + GAP - 1) / GAP * GAP + GAP;
    const size_t page = (size_t)getpagesize();
    const size_t size = (solution_offset + solution_size + GAP + page - 1) / page * page + page;

    *objects = (struct objects){.solution_size = solution_size};
    objects->index_at = allocate(size / sizeof(int) + 1, sizeof *objects->index_at, error);
    if (!objects->index_at || !region_create(&objects->arena, size, error))
        return false;
    /* An init that writes on and on must stop here, before it reaches the lab's own memory. */
    if (mprotect((char *)objects->arena.base + size - page, page, PROT_NONE) != 0)
        return error_call(error, "mprotect", errno);
    objects->of_problem = objects->arena.base;
    objects->of_solution = (char *)objects->arena.base + solution_offset;
    return true;
}

void objects_close(struct objects *objects)
{
    region_destroy(&objects->arena);
    free(objects->items);
    free(objects->index_at);
    *objects = (struct objects){0};
}

static size_t offset_of(const struct objects *objects, const void *address)
{
    return (uintptr_t)address - (uintptr_t)objects->arena.base; /* huge if it lies before */
}

bool objects_in_arena(const struct objects *objects, const void *address)
{
    return region_contains(objects->arena, address);
}

bool objects_have_room(const struct objects *objects, const void *address, size_t size)
{
    const size_t offset = offset_of(objects, address);
    const size_t start = offset_of(objects, objects->of_solution);

    if (offset >= objects->arena.size || offset % sizeof(int) != 0)
        return false;
    return offset + size <= (offset < start ? start - GAP : start + objects->solution_size);
}

bool objects_add(struct objects *objects, const void *address, struct object object,
                 struct error *error)
{
    if (!reserve(&objects->items, &objects->capacity, objects->count + 1, sizeof object, error))
        return false;
    object.offset = offset_of(objects, address);
    if (object.kind == OBJECT_RWLOCK)
        object.rwlock_number = objects->rwlock_count++;
    objects->items[objects->count++] = object;
    objects->index_at[object.offset / sizeof(int)] = (int32_t)objects->count;
    return true;
}

int objects_find(const struct objects *objects, const void *address)
{
    const size_t offset = offset_of(objects, address);

    if (offset >= objects->arena.size || offset % sizeof(int) != 0)
        return NO_OBJECT;
    return objects->index_at[offset / sizeof(int)] - 1;
}

void *objects_address(const struct objects *objects, int index)
{
    return index == NO_OBJECT ? NULL : (char *)objects->arena.base + objects->items[index].offset;
}

int objects_nearest(const struct objects *objects, const void *address)
{
    const size_t first = offset_of(objects, objects->of_solution) / sizeof(int);

    if (!objects_in_arena(objects, address))
        return NO_OBJECT;
    for (size_t at = offset_of(objects, address) / sizeof(int); at >= first; at--)
        if (objects->index_at[at])
            return objects->index_at[at] - 1;
    return NO_OBJECT;
}

const char *object_type_name(enum object_kind kind)
{
    static const char *const names[] = {"nothing",   "lab_word", "lab_dispenser", "lab_sem",
                                        "lab_mutex", "lab_cond", "lab_rwlock"};

    return names[kind];
}

const char *object_value_text(char buffer[16], const struct object *object, int value)
{
    for (size_t i = 0; i < object->label_count; i++)
        if (object->labels[i].value == value)
            return object->labels[i].text;
    snprintf(buffer, 16, "%d", value);
    return buffer;
}
