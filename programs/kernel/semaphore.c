/* POSIX semaphores. A named one is an unnamed one in a small file, as it is in glibc. */
#include "programs/kernel/calls.h"
#include "programs/kernel/object.h"
#include "programs/kernel/resource.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <semaphore.h>
#include <string.h>

static struct sync_object *use_semaphore(struct thread *thread, enum touch touch)
{
    const struct sync_object *const seen = object_peek(thread, 0);

    if (seen && !(seen->flags & OBJECT_INITIALISED))
        object_misuse(seen,
                      "uses %s, which is not initialised. Call sem_init before anyone can use it");
    return object_use(thread, 0, touch);
}

static long initialise(struct thread *thread, int choice)
{
    (void)choice;
    if (thread->arguments[2] < 0)
        return call_fail(EINVAL);

    struct sync_object *const semaphore =
        object_initialise(thread, sizeof(sem_t), thread->arguments[1]);
    if (semaphore)
        semaphore->value = (int)thread->arguments[2];
    step_remark("sets it to %ld", thread->arguments[2]);
    return 0;
}

static bool wait_is_ready(const struct thread *thread)
{
    const struct sync_object *const semaphore = object_peek(thread, 0);

    /* To begin a wait on one that is not fit for it is a misuse already, so it is a move. */
    return !semaphore || lock_is_ready(thread, semaphore->value > 0) ||
           (thread->phase == PHASE_NEW && !object_is_sound(thread, semaphore, true));
}

static long run_wait(struct thread *thread, int choice)
{
    struct sync_object *const semaphore =
        use_semaphore(thread, thread->call->variant == WAITS ? TOUCH_TAKE : TOUCH_WRITE);

    if (!semaphore || thread->phase == PHASE_GRANTED)
        return 0;
    if (semaphore->value > 0) {
        if (--semaphore->value == 0)
            lock_note_taken(thread, object_key(thread, 0));
        step_remark("leaves %ld", semaphore->value);
        return 0;
    }
    if (choice == TIME_IS_UP) {
        step.is_virtual = true;
        return call_fail(clock_reach(thread->arguments[1]));
    }
    return thread->call->variant == TRIES ? call_fail(EAGAIN)
                                          : lock_wait(thread, object_key(thread, 0));
}

static long post(struct thread *thread, int choice)
{
    struct sync_object *const semaphore = use_semaphore(thread, TOUCH_GIVE);

    if (!semaphore)
        return 0;
    if (semaphore->value == SEM_VALUE_MAX)
        return call_fail(EOVERFLOW);
    lock_note_given(thread, object_key(thread, 0));

    struct thread *const next = queue_pick(object_key(thread, 0), choice);
    if (next) {
        queue_leave(next, PHASE_GRANTED);
        step_remark_on("hands it to %s", thread_number(next));
    } else {
        step_remark("makes it %ld", ++semaphore->value);
    }
    return 0;
}

static long get_value(struct thread *thread, int choice)
{
    const struct sync_object *const semaphore = use_semaphore(thread, TOUCH_READ);

    (void)choice;
    if (!semaphore)
        return 0;
    step_remark("sees %ld", semaphore->value);
    step.is_virtual = world.queues != QUEUES_WEAK; /* the real one has not been handed over yet */
    return copy_out(thread->arguments[1], &semaphore->value, sizeof semaphore->value) ? 0 : -1;
}

static long run_open(struct thread *thread, int choice)
{
    const char *const name = as_pointer(thread->arguments[0]);
    const long flags = thread->arguments[1], value = thread->arguments[3];
    bool made;

    (void)choice;
    if (!name || !name[strspn(name, "/")] || strchr(name + strspn(name, "/"), '/') ||
        ((flags & O_CREAT) && value < 0))
        return call_fail(EINVAL), (long)SEM_FAILED;

    struct resource *const resource =
        resource_open(RESOURCE_SEMAPHORE, name_number(NAME_OF_SEMAPHORE, name), flags, &made);
    if (!resource)
        return (long)SEM_FAILED;
    if (made) {
        resource_resize(resource, sizeof(sem_t));
        REALLY("create", resource_number(resource));
    }

    struct sync_object *const semaphore =
        resource_map(process_of(thread), resource, sizeof(sem_t), true);
    REALLY("map", resource_number(resource), sizeof(sem_t), (long)semaphore);
    if (made) {
        memory_touch(semaphore, sizeof *semaphore);
        semaphore->flags = OBJECT_INITIALISED | OBJECT_SHARED;
        semaphore->value = (int)value;
        step_remark("makes it with the value %ld", value);
        REALLY("sem_init", (long)semaphore, 1, value);
    }
    return (long)semaphore;
}

/* Without O_CREAT the last two arguments are whatever the registers hold. */
static void clear_unused(struct thread *thread)
{
    thread->arguments[2] = 0;
    if (!(thread->arguments[1] & O_CREAT))
        thread->arguments[3] = 0;
}

static long run_close(struct thread *thread, int choice)
{
    struct resource *const resource = resource_mapped_at(process_of(thread), thread->arguments[0]);

    (void)choice;
    if (!resource || resource->kind != RESOURCE_SEMAPHORE)
        return call_fail(EINVAL);
    if (process_of(thread)->has_threads)
        step_use(object_key(thread, 0), 1, TOUCH_WRITE);
    resource_unmap(process_of(thread), thread->arguments[0]);
    return 0;
}

static long run_unlink(struct thread *thread, int choice)
{
    (void)choice;
    return thread->arguments[0]
               ? name_unlink(name_number(NAME_OF_SEMAPHORE, as_pointer(thread->arguments[0])))
               : call_fail(ENOENT);
}

// clang-format off
const struct call *const semaphore_calls[] = {
    ROW("sem_init", "oii", CALL_STEP | CALL_REAL | CALL_SETUP, .run = initialise),
    ROW("sem_destroy", "o", CALL_STEP, .run = object_destroy),
    ROW("sem_wait", "o", CALL_SLOW | CALL_REAL | CALL_TAKES, run_wait, .ready = wait_is_ready),
    ROW("sem_trywait", "o", CALL_STEP | CALL_REAL | CALL_TESTS, run_wait, .variant = TRIES),
    ROW("sem_timedwait", "ot", CALL_STEP | CALL_EINTR | CALL_CANCELS | CALL_REAL | CALL_TESTS, run_wait,
        wait_is_ready, .arrive = set_deadline, .variant = TIMES_OUT),
    ROW("sem_post", "o", CALL_EAGER | CALL_REAL, post, .choices = waiter_choices, .merges = queues_are_weak),
    ROW("sem_getvalue", "o4", CALL_EAGER | CALL_REAL | CALL_TESTS, .run = get_value),
    ROW("sem_open", "siii", CALL_EAGER | CALL_SETUP, run_open, .arrive = clear_unused),
    ROW("sem_close", "o", CALL_EAGER | CALL_SETUP, .run = run_close),
    ROW("sem_unlink", "s", CALL_EAGER | CALL_SETUP, .run = run_unlink),
    NULL,
};
// clang-format on
