#include "shm/driver.h"

#include <stdarg.h>
#include <stdio.h>

lab_driver_fn *lab_driver;

static const struct driver *current;
static volatile unsigned operations;

void driver_refuse(site_id site, const char *format, ...)
{
    static struct error error; /* not on the stack, which the explorer may be copying */
    va_list arguments;

    error = (struct error){.kind = ERROR_INVALID};

    const int used = snprintf(error.message, sizeof error.message / 2, "%s%s", site_brief(site),
                              site == NO_SITE ? "" : ": ");
    if (used >= 0 && (size_t)used < sizeof error.message / 2) {
        va_start(arguments, format);
        vsnprintf(error.message + used, sizeof error.message - (size_t)used, format, arguments);
        va_end(arguments);
    }
    driver_fail(&error);
}

void driver_fail(const struct error *error)
{
    if (current)
        current->fail(error);
}

void driver_fail_call(const char *call)
{
    struct error error = {0};

    error_call(&error, call, errno);
    driver_fail(&error);
}

__attribute__((noinline)) static void refuse_object(const struct op *op, const void *address,
                                                    enum object_kind wanted)
{
    const struct objects *objects = current->objects;
    const char *call = op_info(op->kind)->name;
    const char *type = object_type_name(wanted);
    const int index = objects_find(objects, address);
    const int before = objects_nearest(objects, address);

    if (index != NO_OBJECT)
        driver_refuse(op->site, "lab_%s needs a %s, but %s is a %s: check the member and its index",
                      call, type, objects->items[index].name,
                      object_type_name(objects->items[index].kind));
    else if (!objects_in_arena(objects, address))
        driver_refuse(op->site,
                      "lab_%s got a %s that is not in shared memory. A global, static or local "
                      "variable is private to each process: make it a member of the shared struct. "
                      "If it is one, its index is far out of range",
                      call, type);
    else
        driver_refuse(op->site,
                      "lab_%s got a %s that was never initialised%s%s. Call %s_init for it in "
                      "init, or check that its index is in range",
                      call, type, before == NO_OBJECT ? "" : ", somewhere after ",
                      before == NO_OBJECT ? "" : objects->items[before].name, type);
}

static int look_up(const struct op *op, const void *address, enum object_kind wanted)
{
    if (wanted == OBJECT_NONE)
        return NO_OBJECT;

    const int index = objects_find(current->objects, address);
    if (index == NO_OBJECT || current->objects->items[index].kind != wanted)
        refuse_object(op, address, wanted);
    return index;
}

/* Every driver gives the same result, so a check, a replay and a free run all end here. */
__attribute__((noinline)) static void refuse_misuse(const struct op *op)
{
    const char *name = current->objects->items[op->object].name;

    if (op->kind == LAB_OP_SEM_POST)
        driver_refuse(op->site,
                      "lab_sem_post fails with EOVERFLOW, because %s is already at %d, the most "
                      "that a semaphore can hold: start it lower, or match each post with a wait",
                      name, SEM_VALUE_MAX);
    else
        driver_refuse(op->site,
                      "lab_%s fails with EDEADLK, because this worker already holds %s for "
                      "writing: unlock it first",
                      op_info(op->kind)->name, name);
}

static int dispatch(enum lab_op kind, void *object, lab_mutex *mutex, int a, int b,
                    const char *site)
{
    struct op op = {.site = site_from(site), .kind = kind, .a = a, .b = b};

    op.object = look_up(&op, object, op_info(kind)->object);
    op.mutex = look_up(&op, mutex, kind == LAB_OP_COND_WAIT ? OBJECT_MUTEX : OBJECT_NONE);
    if (kind == LAB_OP_FUTEX_WAKE && a < 1)
        driver_refuse(op.site, "lab_futex_wake is asked to wake %d: give 1 or more", a);
    operations++;

    const int result = current->operate(&op);
    if (result != 0 && op_info(op.kind)->misuse)
        refuse_misuse(&op);
    return result;
}

unsigned driver_operations(void)
{
    return operations;
}

void driver_install(const struct driver *driver)
{
    current = driver;
    lab_driver = driver ? dispatch : NULL;
}

bool driver_is_scheduled(void)
{
    return current && current->scheduled;
}

const struct objects *driver_objects(void)
{
    return current->objects;
}

void emit_with(int type, int first, int second, const char *site)
{
    if (current)
        current->emit(
            &(struct event){.site = site_from(site), .type = type, .values = {first, second}});
}

void emit(int type)
{
    emit_with(type, NO_VALUE, NO_VALUE, NULL);
}

void step_idle(int least_ms, int most_ms)
{
    if (current)
        (void)dispatch(LAB_OP_IDLE, NULL, NULL, least_ms, most_ms, NULL);
}

bool step_idle_and_choose(void)
{
    return dispatch(LAB_OP_IDLE, NULL, NULL, IDLE_CHOOSES, 0, NULL);
}

void step_work(int least_ms, int most_ms, const char *site)
{
    if (current)
        (void)dispatch(LAB_OP_WORK, NULL, NULL, least_ms, most_ms, site);
}
