/* What threads sleep on until they are woken: condition variables, barriers and futexes.
 *
 * On real processes the sleep itself is the wait for the schedule's next step, since glibc offers
 * no way to choose who wakes. The mutex is really unlocked, and really locked again. */
#include "programs/kernel/calls.h"
#include "programs/kernel/mutex.h"

#include <errno.h>
#include <linux/futex.h>
#include <pthread.h>
#include <string.h>

static long initialise(struct thread *thread, int choice)
{
    const pthread_condattr_t *const attributes = as_pointer(thread->arguments[1]);
    int sharing = PTHREAD_PROCESS_PRIVATE;

    (void)choice;
    if (attributes && pthread_condattr_getpshared(attributes, &sharing) != 0)
        return EINVAL;
    object_initialise(thread, sizeof(pthread_cond_t), sharing == PTHREAD_PROCESS_SHARED);
    return 0;
}

static bool wait_is_ready(const struct thread *thread)
{
    return thread->phase == PHASE_NEW ||
           (thread->phase != PHASE_ASLEEP && mutex_is_ready(thread, 1));
}

static size_t wait_choices(const struct thread *thread, int choices[MAX_THREADS])
{
    return thread->phase == PHASE_NEW ? queue_choices(object_key(thread, 1), choices) : 0;
}

static bool wait_merges(const struct thread *thread)
{
    return thread->phase == PHASE_NEW && queues_are_weak(thread);
}

static long fall_asleep(struct thread *thread, int choice)
{
    const struct sync_object *const condition = object_use(thread, 0, TOUCH_WRITE);
    const struct sync_object *const mutex = condition ? object_peek(thread, 1) : NULL;

    if (!condition)
        return 0;
    if (mutex && mutex->owner != owner_mark(thread, mutex) && mutex->kind == PTHREAD_MUTEX_NORMAL)
        object_misuse(mutex, "waits on a condition variable without holding %s. Lock the mutex "
                             "first, and test the condition while you hold it");
    if (condition->flags & OBJECT_DESTROYED)
        return object_halt();

    const long error = mutex_unlock(thread, 1, choice);
    if (error || !mutex)
        return error;
    REALLY("pthread_mutex_unlock", thread->arguments[1]);
    step_remark("unlocks the mutex, and sleeps", 0);
    return queue_join(thread, object_key(thread, 0), PHASE_ASLEEP);
}

/* `done` is what the call is to return. */
static long run_wait(struct thread *thread, int choice)
{
    if (thread->phase == PHASE_NEW)
        return fall_asleep(thread, choice);
    if (thread->phase == PHASE_ASLEEP) {
        step_use(thread->queue, 1, TOUCH_WRITE);
        thread->done = (uint32_t)clock_reach(thread->arguments[2]);
        queue_leave(thread, PHASE_WOKEN);
        return call_stay();
    }

    const long error = mutex_lock(thread, 1, WAITS, NO_CHOICE);
    if (!step.stays && thread->life == LIFE_RUNNING && !step.is_virtual) {
        REALLY("pthread_mutex_lock", thread->arguments[1]);
        step_remark("wakes, and has the mutex again", 0);
    }
    return error ? error : thread->done;
}

static void set_wait_deadline(struct thread *thread)
{
    timer_set_deadline(thread, thread->arguments[2]);
}

static bool wake_one(use_key key, int choice)
{
    struct thread *const sleeper = queue_pick(key, choice);

    if (sleeper)
        queue_leave(sleeper, PHASE_WOKEN);
    step_remark_on(sleeper ? "wakes %s" : "wakes nobody",
                   sleeper ? thread_number(sleeper) : NO_PLACE);
    return sleeper;
}

static long run_signal(struct thread *thread, int choice)
{
    if (object_use(thread, 0, TOUCH_WRITE))
        wake_one(object_key(thread, 0), choice);
    return 0;
}

static long broadcast(struct thread *thread, int choice)
{
    (void)choice;
    if (object_use(thread, 0, TOUCH_WRITE))
        step_remark("wakes %ld", queue_wake_all(object_key(thread, 0)));
    return 0;
}

/* A barrier's `count` is how many it waits for, and `value` how many have come. */
static long initialise_barrier(struct thread *thread, int choice)
{
    const pthread_barrierattr_t *const attributes = as_pointer(thread->arguments[1]);
    int sharing = PTHREAD_PROCESS_PRIVATE;

    (void)choice;
    if (thread->arguments[2] <= 0 ||
        (attributes && pthread_barrierattr_getpshared(attributes, &sharing) != 0))
        return EINVAL;

    struct sync_object *const barrier =
        object_initialise(thread, sizeof(pthread_barrier_t), sharing == PTHREAD_PROCESS_SHARED);
    if (barrier)
        barrier->count = (int)thread->arguments[2];
    return 0;
}

static long wait_at_barrier(struct thread *thread, int choice)
{
    (void)choice;
    if (thread->phase == PHASE_WOKEN)
        return step_remark("goes on", 0), 0;

    struct sync_object *const barrier = object_use(thread, 0, TOUCH_WRITE);
    if (!barrier)
        return 0;
    if (!(barrier->flags & OBJECT_INITIALISED))
        object_misuse(barrier,
                      "uses %s, which is not initialised. Call pthread_barrier_init first");
    if (!(barrier->flags & OBJECT_INITIALISED) || (barrier->flags & OBJECT_DESTROYED))
        return object_halt();
    if (++barrier->value < barrier->count) {
        step_remark("waits for %ld more", barrier->count - barrier->value);
        return queue_join(thread, object_key(thread, 0), PHASE_ASLEEP);
    }
    barrier->value = 0;
    step_remark("is the last, and wakes %ld", queue_wake_all(object_key(thread, 0)));
    return PTHREAD_BARRIER_SERIAL_THREAD;
}

static long futex_operation(const struct thread *thread)
{
    return thread->arguments[1] & FUTEX_CMD_MASK;
}

/* A private futex is another futex in each process, even in shared memory. */
static use_key futex_key(const struct thread *thread)
{
    return object_key(thread, 0) | (thread->arguments[1] & FUTEX_PRIVATE_FLAG
                                        ? (use_key)(thread->process + 1) << KEY_PROCESS_SHIFT
                                        : 0);
}

static void come_to_futex(struct thread *thread)
{
    const struct timespec *const time = as_pointer(thread->arguments[3]);
    int signal;

    if (futex_operation(thread) != FUTEX_WAIT)
        thread->arguments[3] = 0;
    else if (time && !access_obstacle(thread, time, sizeof *time, false, &signal))
        timer_set(thread, nanoseconds_of(time));
}

static size_t futex_choices(const struct thread *thread, int choices[MAX_THREADS])
{
    return futex_operation(thread) == FUTEX_WAKE && thread->arguments[2] <= 1
               ? queue_choices(futex_key(thread), choices)
               : 0;
}

static long wake_futex(const struct thread *thread, int choice)
{
    long sleepers = 0;

    if (thread->arguments[2] <= 1)
        return wake_one(futex_key(thread), choice);
    FOR_THREADS(each)
        sleepers += each->queue == futex_key(thread);
    if (sleepers > thread->arguments[2])
        return call_refuse("FUTEX_WAKE for several of the sleepers, but not all");
    step_remark("wakes %ld", sleepers);
    return queue_wake_all(futex_key(thread));
}

static long futex(struct thread *thread, int choice)
{
    const int *const word = (const void *)object_peek(thread, 0);

    if (thread->phase != PHASE_NEW)
        return choice == TIME_IS_UP ? call_fail(ETIMEDOUT) : 0;
    if (futex_operation(thread) != FUTEX_WAIT && futex_operation(thread) != FUTEX_WAKE)
        return call_refuse("a futex operation other than FUTEX_WAIT and FUTEX_WAKE");
    if (!word)
        return call_fail(EFAULT);
    if (futex_operation(thread) == FUTEX_WAKE)
        return wake_futex(thread, choice);
    step_use(object_key(thread, 0), sizeof *word, TOUCH_READ);
    step_remark(*word == thread->arguments[2] ? "sees %ld, and sleeps" : "sees %ld, and goes on",
                *word);
    return *word == thread->arguments[2] ? queue_join(thread, futex_key(thread), PHASE_ASLEEP)
                                         : call_fail(EAGAIN);
}

const struct call call_futex = {"futex",
                                "oiip",
                                CALL_STEP | CALL_EINTR | CALL_RESTARTS | CALL_TESTS,
                                futex,
                                is_awake,
                                futex_choices,
                                .arrive = come_to_futex};

#define WAITS_ON_CONDITION (CALL_EAGER | CALL_CANCELS | CALL_SLEEPS)
// clang-format off
const struct call *const condition_calls[] = {
    ROW("pthread_cond_init", "oq", CALL_STEP | CALL_SETUP, .run = initialise),
    ROW("pthread_cond_destroy", "o", CALL_STEP, .run = object_destroy),
    ROW("pthread_cond_wait", "oo", WAITS_ON_CONDITION, run_wait, wait_is_ready, wait_choices,
        .merges = wait_merges),
    ROW("pthread_cond_timedwait", "oot", WAITS_ON_CONDITION | CALL_TESTS, run_wait, wait_is_ready,
        wait_choices, set_wait_deadline, .merges = wait_merges),
    ROW("pthread_cond_signal", "o", CALL_EAGER, run_signal, .choices = waiter_choices),
    ROW("pthread_cond_broadcast", "o", CALL_EAGER, .run = broadcast),
    ROW("pthread_barrier_init", "oqi", CALL_STEP | CALL_SETUP, .run = initialise_barrier),
    ROW("pthread_barrier_destroy", "o", CALL_STEP, .run = object_destroy),
    ROW("pthread_barrier_wait", "o", CALL_STEP, wait_at_barrier, .ready = is_awake),
    NULL,
};
// clang-format on
