/* Making, joining and cancelling threads. A pthread_t is the thread's place plus 1. */
#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/library/data.h"

#include <errno.h>
#include <pthread.h>

static long create(struct thread *thread, int choice)
{
    struct thread *const made = thread_new();

    (void)choice;
    if (!made)
        return 0;

    const pthread_t id = thread_number(made) + 1U;
    made->process = thread->process;
    made->arguments[0] = thread->arguments[0];
    made->arguments[1] = thread->arguments[1];
    made->site = site_at(as_pointer(thread->arguments[0]));
    made->is_detached = thread->arguments[3];
    process_of(thread)->has_threads = true;
    copy_out(thread->arguments[2], &id, sizeof id);
    step_use(thread_key(made), 1, TOUCH_GIVE);
    step.flags |= STEP_CHANGES;
    step_remark_on("makes %s", thread_number(made));
    REALLY("pthread_create", thread_number(made));
    return 0;
}

const struct call call_thread_create = {"pthread_create", "pppi", CALL_EAGER, .run = create};

static bool is_outlived_by_first(const struct thread *thread)
{
    return thread_number(thread) != thread->process &&
           kernel->threads[thread->process].life == LIFE_RUNNING;
}

/* The last thread returns from this, to run the exit handlers. */
static long end(struct thread *thread, int choice)
{
    const struct thread ended = {
        .life = LIFE_ENDED, .process = thread->process, .result = thread->arguments[0]};
    const bool is_detached = thread->is_detached;

    (void)choice;
    step_use(thread_key(thread), 1, TOUCH_GIVE);
    if (library->exit_handler_count > 0 && !is_outlived_by_first(thread))
        step_use(key_of(KEY_THREAD, (uint32_t)thread->process << 8), UINT8_MAX, TOUCH_READ);
    if (thread->stack != process_of(thread)->first_stack) /* its locals end with it */
        step_use(memory_key(thread, stack_top(thread->stack) - STACK_SIZE), STACK_SIZE,
                 TOUCH_WRITE);
    step.flags |= STEP_ENDS_THREAD;
    if (!has_other_threads(thread, false))
        return 0;
    REALLY("pthread_exit", 0);
    thread_remove(thread);
    if (!is_detached) {
        thread->life = ended.life;
        thread->process = ended.process;
        thread->result = ended.result;
    }
    return 0;
}

const struct call call_thread_end = {"pthread_exit", "l", CALL_EAGER | CALL_SETUP, .run = end};

/* The thread that the first argument names, or NULL. */
static struct thread *named_thread(const struct thread *thread)
{
    const size_t number = (size_t)thread->arguments[0] - 1;

    return number < MAX_THREADS && kernel->threads[number].life != LIFE_NONE &&
                   kernel->threads[number].process == thread->process
               ? &kernel->threads[number]
               : NULL;
}

static bool join_is_ready(const struct thread *thread)
{
    const struct thread *const other = named_thread(thread);

    return !other || other == thread || other->life == LIFE_ENDED || other->is_detached;
}

static long join(struct thread *thread, int choice)
{
    struct thread *const other = named_thread(thread);

    (void)choice;
    if (other == thread)
        return EDEADLK;
    if (!other || other->is_detached) {
        step_break(NO_MISUSE,
                   (struct fault){.format = "joins a thread that was never made, is detached, "
                                            "or has been joined already"});
        return other ? EINVAL : ESRCH;
    }
    if (thread->arguments[1])
        copy_out(thread->arguments[1], &other->result, sizeof other->result);
    step_remark_on("collects %s", thread_number(other));
    step_reap(thread_key(other), 1);
    REALLY("pthread_join", thread_number(other));
    thread_remove(other);
    return 0;
}

static long detach(struct thread *thread, int choice)
{
    struct thread *const other = named_thread(thread);

    (void)choice;
    if (!other || other->is_detached)
        return other ? EINVAL : ESRCH;
    other->is_detached = true;
    if (other->life == LIFE_ENDED)
        thread_remove(other);
    return 0;
}

static long run_self(struct thread *thread, int choice)
{
    (void)choice;
    return thread_number(thread) + 1;
}

static long cancel(struct thread *thread, int choice)
{
    struct thread *const other = named_thread(thread);

    (void)choice;
    step_use(
        key_of(KEY_THREAD, (uint32_t)thread->process << 8 | (uint8_t)(thread->arguments[0] - 1)), 1,
        TOUCH_STOP);
    if (!other)
        return ESRCH;
    step_remark_on("asks %s to end", thread_number(other));
    other->is_cancelled = other->life == LIFE_RUNNING;
    return 0;
}

/* The variant is 1 for the type. Both PTHREAD_CANCEL_DISABLE and _ASYNCHRONOUS are 1. */
static long set_cancelling(struct thread *thread, int choice)
{
    bool *const setting =
        thread->call->variant ? &thread->cancels_at_once : &thread->ignores_cancel;
    const int old = *setting;

    (void)choice;
    if (thread->arguments[0] != 0 && thread->arguments[0] != 1)
        return EINVAL;
    *setting = thread->arguments[0];
    if (thread->arguments[1])
        copy_out(thread->arguments[1], &old, sizeof old);
    return 0;
}

static long nothing(struct thread *thread, int choice)
{
    (void)thread, (void)choice;
    return 0;
}

// clang-format off
const struct call *const thread_calls[] = {
    ROW("pthread_join", "l8", CALL_STEP | CALL_CANCELS | CALL_OUTLASTS, join, .ready = join_is_ready),
    ROW("pthread_detach", "l", CALL_STEP | CALL_SETUP, .run = detach),
    ROW("pthread_self", "", 0, .run = run_self),
    ROW("pthread_cancel", "l", CALL_STEP, .run = cancel),
    ROW("pthread_setcancelstate", "i4", CALL_EAGER | CALL_SETUP, .run = set_cancelling),
    ROW("pthread_setcanceltype", "i4", CALL_EAGER | CALL_SETUP, set_cancelling, .variant = 1),
    ROW("pthread_testcancel", "", CALL_EAGER | CALL_CANCELS | CALL_SETUP, .run = nothing),
    ROW("pthread_setconcurrency", "i", 0, .run = nothing),
    ROW("umask", "i", 0, .run = nothing),
    NULL,
};
// clang-format on
