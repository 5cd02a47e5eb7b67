#include "programs/kernel/object.h"

#include "programs/kernel/ending.h"

#include <errno.h>
#include <string.h>

enum {
    SMALLEST_OBJECT = 4
};

const struct sync_object *object_peek(const struct thread *thread, int argument)
{
    const void *const address = as_pointer(thread->arguments[argument]);
    int signal;

    if (!space_is_shared(address))
        process_enter(thread->process);
    return access_obstacle(thread, address, SMALLEST_OBJECT, true, &signal) ? NULL : address;
}

static struct sync_object *reach(struct thread *thread, int argument, enum touch touch)
{
    void *const address = as_pointer(thread->arguments[argument]);
    int signal;
    const char *const obstacle = access_obstacle(thread, address, SMALLEST_OBJECT, true, &signal);

    step_use(memory_key(thread, address), 1, touch);
    if (!obstacle) {
        memory_touch(address, sizeof(struct sync_object));
        return address;
    }
    step.is_virtual = true;
    step_break(NO_CRASH, (struct fault){obstacle, .object = address});
    process_end(process_of(thread), signal);
    return NULL;
}

void object_misuse(const void *object, const char *format)
{
    step_break(NO_MISUSE, (struct fault){format, .object = object});
}

long object_halt(void)
{
    kernel->is_halted = true;
    return call_stay();
}

static void note_use_of_copy(const struct thread *thread, const struct sync_object *object)
{
    const struct copied_object use = {(uint32_t)space_offset(object), object->user,
                                      thread->process};
    struct copied_object *each = kernel->copied;

    if (object->user == thread->process + 1 && object->forks == process_of(thread)->forks)
        return;
    while (each < kernel->copied + MAX_COPIED_OBJECTS - 1 && each->offset &&
           (each->offset != use.offset || each->maker != use.maker))
        each++;
    if (each->offset != use.offset || each->maker != use.maker) {
        each->offset = use.offset;
        each->maker = use.maker;
        each->user = use.user;
    }
    if (each->user != use.user)
        object_misuse(object, "uses its own copy of %s, and another process uses another copy. The "
                              "object is process-shared, but it lies in private memory, which fork "
                              "copies. Put it in memory from mmap with MAP_SHARED, or from shmat");
}

static void note_user(const struct thread *thread, struct sync_object *object)
{
    if ((object->flags & OBJECT_SHARED) && !space_is_shared(object)) {
        note_use_of_copy(thread, object);
    } else if (!(object->flags & OBJECT_SHARED) && space_is_shared(object)) {
        if (object->user && object->user != thread->process + 1)
            object_misuse(object,
                          "uses %s, which another process uses too, and which is not "
                          "process-shared: one of them may never be woken. Initialise it "
                          "with PTHREAD_PROCESS_SHARED or, for sem_init, a second argument of 1");
        else
            object->user = thread->process + 1;
    }
}

bool object_is_sound(const struct thread *thread, const struct sync_object *object, bool needs_init)
{
    if ((object->flags & OBJECT_DESTROYED) || (needs_init && !(object->flags & OBJECT_INITIALISED)))
        return false;
    if (space_is_shared(object))
        return (object->flags & OBJECT_SHARED) || object->user == thread->process + 1;
    return !(object->flags & OBJECT_SHARED) ||
           (object->user == thread->process + 1 && object->forks == process_of(thread)->forks);
}

struct sync_object *object_use(struct thread *thread, int argument, enum touch touch)
{
    struct sync_object *const object = reach(thread, argument, touch);

    if (object && (object->flags & OBJECT_DESTROYED))
        object_misuse(
            object,
            "uses %s, which has been destroyed. Destroy it only after the joins or the waits");
    else if (object)
        note_user(thread, object);
    return object;
}

/* Whether it is held, or someone waits for it. */
static bool is_in_use(const struct thread *thread, const struct sync_object *object)
{
    bool found = object->owner != 0;

    FOR_THREADS(other)
        found |=
            other != thread && other->life == LIFE_RUNNING && other->call->arguments[0] == 'o' &&
            object_key(other, 0) == object_key(thread, 0) &&
            (other->phase == PHASE_ASLEEP || (!(other->call->flags & CALL_SLEEPS) &&
                                              other->call->ready && !other->call->ready(other)));
    return found;
}

struct sync_object *object_initialise(struct thread *thread, size_t size, bool is_shared)
{
    struct sync_object *const object = reach(thread, 0, TOUCH_WRITE);

    if (!object)
        return NULL;
    if (object->flags < 2 * OBJECT_UNRECOVERABLE && !(object->flags & OBJECT_DESTROYED) &&
        (object->flags & OBJECT_INITIALISED) && is_in_use(thread, object))
        object_misuse(object, "initialises %s again while it is in use. Initialise it once, before "
                              "anyone else can use it");
    lock_note_reset(object_key(thread, 0));
    memory_touch(object, size);
    memset(object, 0, size);
    object->flags = OBJECT_INITIALISED | (is_shared ? OBJECT_SHARED : 0);
    if (is_shared && !space_is_shared(object)) {
        object->user = thread->process + 1;
        object->forks = process_of(thread)->forks;
    }
    return object;
}

long object_destroy(struct thread *thread, int choice)
{
    struct sync_object *const object = reach(thread, 0, TOUCH_WRITE);

    (void)choice;
    if (!object)
        return 0;
    step.is_virtual = true;
    if (is_in_use(thread, object))
        object_misuse(
            object, "destroys %s while it is in use. Destroy it only after the joins or the waits");
    if (object->owner)
        return EBUSY;
    object->flags |= OBJECT_DESTROYED;
    return 0;
}

uint8_t owner_mark(const struct thread *thread, const struct sync_object *object)
{
    return (uint8_t)((space_is_shared(object) ? thread_number(thread) : thread->stack) + 1);
}

struct thread *object_owner(const struct thread *thread, const struct sync_object *object)
{
    FOR_THREADS(each)
        if (each->life == LIFE_RUNNING && owner_mark(each, object) == object->owner &&
            (space_is_shared(object) || each->process == thread->process))
            return each;
    return NULL;
}

bool queues_are_weak(const struct thread *thread)
{
    (void)thread;
    return world.queues == QUEUES_WEAK;
}

size_t waiter_choices(const struct thread *thread, int choices[MAX_THREADS])
{
    return queue_choices(object_key(thread, 0), choices);
}

void set_deadline(struct thread *thread)
{
    timer_set_deadline(thread, thread->arguments[1]);
}
