#include "shm/objects.h"

#include "base/heap.h"
#include "shm/driver.h"
#include "shm/primitives.h"

#include <ipclab/lab.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* An index just outside an array lands in a gap, and not on somebody else's object. */
enum {
    GAP = 4096
};

static struct objects *filling;
static struct error *filling_error;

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
    primitives_release(objects);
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

void objects_begin_init(struct objects *objects, struct error *error)
{
    filling = objects;
    filling_error = error;
}

void objects_end_init(void)
{
    filling = NULL;
    filling_error = NULL;
}

static bool has_room_for(const void *address, size_t size)
{
    const size_t offset = offset_of(filling, address);
    const size_t start = offset_of(filling, filling->of_solution);

    if (offset >= filling->arena.size || offset % sizeof(int) != 0)
        return false;
    return offset + size <= (offset < start ? start - GAP : start + filling->solution_size);
}

static bool is_sound(const struct object *object, const void *address, size_t size)
{
    const char *type = object_type_name(object->kind);
    const int earlier = objects_find(filling, address);

    if (!objects_in_arena(filling, address))
        return error_invalid(filling_error,
                             "%s is not in shared memory. After fork each process has its own copy "
                             "of a global, static or local variable: make this %s a member of the "
                             "struct that `shared` points to",
                             object->name, type);
    if (!has_room_for(address, size))
        return error_invalid(filling_error,
                             "%s lies outside the shared struct: check the index and the array's "
                             "length, and that .shared_size is the size of that struct",
                             object->name);
    if (earlier != NO_OBJECT)
        return error_invalid(filling_error,
                             "%s and %s are the same object: initialise each one once, and check "
                             "the index and the array's length",
                             filling->items[earlier].name, object->name);
    if (object->initial < 0 && object->kind == OBJECT_SEM)
        return error_invalid(filling_error, "semaphore %s starts at %d: give it 0 or more",
                             object->name, object->initial);
    if (object->flavour < 1 && object->kind == OBJECT_DISPENSER)
        return error_invalid(filling_error, "dispenser %s has %d tickets: give it 1 or more",
                             object->name, object->flavour);
    if ((object->kind == OBJECT_MUTEX && (unsigned)object->flavour > LAB_MUTEX_ROBUST) ||
        (object->kind == OBJECT_RWLOCK && (unsigned)object->flavour > LAB_PREFER_WRITERS))
        return error_invalid(filling_error, "%s has no known kind: use one from <ipclab/lab.h>",
                             object->name);
    return true;
}

/* `call` is an instruction of the solution's call, by which a complaint can find its line. */
__attribute__((format(printf, 5, 0))) static void add(const void *call, const void *address,
                                                      size_t size, struct object object,
                                                      const char *name, va_list arguments)
{
    vsnprintf(object.name, sizeof object.name, name, arguments);
    if (!filling) {
        struct error late = {.code = call};

        error_invalid(&late,
                      "%s is initialised after the workers have started: move %s_init "
                      "into the solution's init function",
                      object.name, object_type_name(object.kind));
        driver_fail(&late);
        return;
    }
    if (!is_sound(&object, address, size)) {
        filling_error->code = filling_error->code ? filling_error->code : call;
        return;
    }
    if (!reserve(&filling->items, &filling->capacity, filling->count + 1, sizeof object,
                 filling_error))
        return;
    object.offset = offset_of(filling, address);
    if (object.kind == OBJECT_RWLOCK)
        object.rwlock_number = filling->rwlock_count++;
    filling->items[filling->count++] = object;
    filling->index_at[object.offset / sizeof(int)] = (int32_t)filling->count;
}

#define ADD(address, name, ...)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, name);                                                                     \
    add((const char *)__builtin_return_address(0) - 1, address, sizeof *(address),                 \
        (struct object){__VA_ARGS__}, name, arguments);                                            \
    va_end(arguments)

void lab_word_init(lab_word *word, int value, const char *name, ...)
{
    ADD(word, name, .kind = OBJECT_WORD, .initial = value);
}

void lab_dispenser_init(lab_dispenser *dispenser, int tickets, const char *name, ...)
{
    ADD(dispenser, name, .kind = OBJECT_DISPENSER, .flavour = tickets);
}

void lab_sem_init(lab_sem *sem, int value, const char *name, ...)
{
    ADD(sem, name, .kind = OBJECT_SEM, .initial = value);
}

void lab_mutex_init(lab_mutex *mutex, enum lab_mutex_kind kind, const char *name, ...)
{
    ADD(mutex, name, .kind = OBJECT_MUTEX, .flavour = (int)kind);
}

void lab_cond_init(lab_cond *cond, const char *name, ...)
{
    ADD(cond, name, .kind = OBJECT_COND);
}

void lab_rwlock_init(lab_rwlock *rwlock, enum lab_rwlock_kind kind, const char *name, ...)
{
    ADD(rwlock, name, .kind = OBJECT_RWLOCK, .flavour = (int)kind);
}

void lab_word_label(lab_word *word, int value, const char *label)
{
    const int index = filling ? objects_find(filling, word) : NO_OBJECT;

    /* A label only adorns reports, so one that cannot be kept is no reason to stop. */
    if (index == NO_OBJECT || !label || filling->items[index].label_count == MAX_LABELS)
        return;

    struct object *object = &filling->items[index];
    object->labels[object->label_count].value = value;
    snprintf(object->labels[object->label_count++].text, VALUE_LABEL_SIZE, "%s", label);
}
