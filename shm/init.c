/* lab_word_init and its kin: each checks what a solution's init gives it, and adds an object to the
 * table. They are declared in <ipclab/lab.h>, and objects_begin_init in shm/objects.h. */
#include "shm/driver.h"
#include "shm/objects.h"

#include <ipclab/lab.h>
#include <stdarg.h>
#include <stdio.h>

static struct objects *filling;
static struct error *filling_error;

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
    if (!objects_have_room(filling, address, size))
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
    (void)objects_add(filling, address, object, filling_error);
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
