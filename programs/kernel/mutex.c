/* Mutexes, and the three smaller locks: spin locks, pthread_once, and the lock of a FILE. */
#include "programs/kernel/mutex.h"

#include "programs/kernel/calls.h"

#include <errno.h>
#include <pthread.h>
#include <stddef.h>

_Static_assert(offsetof(struct sync_object, kind) == offsetof(pthread_mutex_t, __data.__kind),
               "the static initialisers must set the kind");

static bool is_mine(const struct thread *thread, const struct sync_object *mutex)
{
    return mutex->owner == owner_mark(thread, mutex);
}

static bool checks_owner(const struct sync_object *mutex)
{
    return mutex->kind == PTHREAD_MUTEX_RECURSIVE || mutex->kind == PTHREAD_MUTEX_ERRORCHECK;
}

static bool is_abandoned(const struct thread *thread, const struct sync_object *mutex)
{
    return (mutex->flags & OBJECT_ROBUST) && mutex->owner && !object_owner(thread, mutex);
}

static long initialise(struct thread *thread, int choice)
{
    const pthread_mutexattr_t *const attributes = as_pointer(thread->arguments[1]);
    int kind = PTHREAD_MUTEX_DEFAULT, sharing = PTHREAD_PROCESS_PRIVATE,
        robustness = PTHREAD_MUTEX_STALLED;

    (void)choice;
    if (attributes && (pthread_mutexattr_gettype(attributes, &kind) != 0 ||
                       pthread_mutexattr_getpshared(attributes, &sharing) != 0 ||
                       pthread_mutexattr_getrobust(attributes, &robustness) != 0))
        return EINVAL;

    struct sync_object *const mutex =
        object_initialise(thread, sizeof(pthread_mutex_t), sharing == PTHREAD_PROCESS_SHARED);
    if (mutex) {
        mutex->kind = kind;
        mutex->flags |= robustness == PTHREAD_MUTEX_ROBUST ? OBJECT_ROBUST : 0;
    }
    return 0;
}

bool mutex_is_ready(const struct thread *thread, int argument)
{
    const struct sync_object *const mutex = object_peek(thread, argument);

    return !mutex || is_abandoned(thread, mutex) ||
           lock_is_ready(thread,
                         !mutex->owner || (is_mine(thread, mutex) && checks_owner(mutex))) ||
           (thread->phase == PHASE_NEW && !object_is_sound(thread, mutex, false));
}

static void take(struct thread *thread, struct sync_object *lock)
{
    lock->owner = owner_mark(thread, lock);
    lock_note_taken(thread, memory_key(thread, lock));
}

long mutex_lock(struct thread *thread, int argument, int variant, int choice)
{
    struct sync_object *const mutex =
        object_use(thread, argument, variant == WAITS ? TOUCH_TAKE : TOUCH_WRITE);

    if (!mutex || thread->phase == PHASE_GRANTED)
        return 0;
    if (mutex->flags & (OBJECT_DESTROYED | OBJECT_UNRECOVERABLE)) {
        step.is_virtual = true;
        return mutex->flags & OBJECT_DESTROYED ? EINVAL : ENOTRECOVERABLE;
    }
    if (mutex->flags & OBJECT_ROBUST)
        step_use(key_of(KEY_THREAD, 0), (size_t)1 << 32, TOUCH_READ);
    if (is_abandoned(thread, mutex)) {
        mutex->flags |= OBJECT_INCONSISTENT;
        mutex->count = 0;
        take(thread, mutex);
        return EOWNERDEAD;
    }
    if (!mutex->owner) {
        take(thread, mutex);
        return 0;
    }
    if (is_mine(thread, mutex) && mutex->kind == PTHREAD_MUTEX_RECURSIVE) {
        mutex->count++;
        return 0;
    }
    if (variant == TRIES)
        return step_remark("finds it taken", 0), EBUSY;
    if (is_mine(thread, mutex) && mutex->kind == PTHREAD_MUTEX_ERRORCHECK)
        return EDEADLK;
    if (choice != TIME_IS_UP)
        return lock_wait(thread, object_key(thread, argument));
    step.is_virtual = true;
    return clock_reach(thread->arguments[1]);
}

static void release(struct thread *thread, struct sync_object *lock, int choice)
{
    struct thread *const next = queue_pick(memory_key(thread, lock), choice);

    if (!is_mine(thread, lock))
        object_misuse(lock, lock->owner
                                ? "unlocks %s, which another task holds. Only its holder may "
                                  "unlock a lock: to signal to another task, use a semaphore"
                                : "unlocks %s, which is not locked");
    lock_note_given(thread, memory_key(thread, lock));
    lock->owner = 0;
    if (next) {
        queue_leave(next, PHASE_GRANTED);
        take(next, lock);
        step_remark_on("hands it to %s", thread_number(next));
    }
}

long mutex_unlock(struct thread *thread, int argument, int choice)
{
    const struct sync_object *const seen = object_peek(thread, argument);
    struct sync_object *const mutex =
        object_use(thread, argument, seen && is_mine(thread, seen) ? TOUCH_GIVE : TOUCH_WRITE);

    if (!mutex)
        return 0;
    if (mutex->flags & OBJECT_DESTROYED)
        return step.is_virtual = true, EINVAL;
    if (!is_mine(thread, mutex) && (checks_owner(mutex) || (mutex->flags & OBJECT_ROBUST)))
        return EPERM;
    if (mutex->count > 0) {
        mutex->count--;
        return 0;
    }
    if (mutex->flags & OBJECT_INCONSISTENT)
        mutex->flags |= OBJECT_UNRECOVERABLE;
    release(thread, mutex, choice);
    return 0;
}

static bool is_ready(const struct thread *thread)
{
    return mutex_is_ready(thread, 0);
}

static long run_lock(struct thread *thread, int choice)
{
    return mutex_lock(thread, 0, thread->call->variant, choice);
}

static long run_unlock(struct thread *thread, int choice)
{
    return mutex_unlock(thread, 0, choice);
}

static bool unlock_merges(const struct thread *thread)
{
    const struct sync_object *const lock = object_peek(thread, 0);

    return queues_are_weak(thread) && lock && is_mine(thread, lock);
}

static long make_consistent(struct thread *thread, int choice)
{
    struct sync_object *const mutex = object_use(thread, 0, TOUCH_WRITE);

    (void)choice;
    if (!mutex || !(mutex->flags & OBJECT_INCONSISTENT))
        return EINVAL;
    mutex->flags &= (uint8_t)~OBJECT_INCONSISTENT;
    return 0;
}

static long spin_initialise(struct thread *thread, int choice)
{
    (void)choice;
    object_initialise(thread, sizeof(pthread_spinlock_t),
                      thread->arguments[1] == PTHREAD_PROCESS_SHARED);
    return 0;
}

static bool spin_is_ready(const struct thread *thread)
{
    const struct sync_object *const lock = object_peek(thread, 0);

    return !lock || !lock->owner ||
           (thread->phase == PHASE_NEW && !object_is_sound(thread, lock, true));
}

static long spin_lock(struct thread *thread, int choice)
{
    struct sync_object *const lock =
        object_use(thread, 0, thread->call->variant == WAITS ? TOUCH_TAKE : TOUCH_WRITE);

    (void)choice;
    if (!lock)
        return 0;
    if (!(lock->flags & OBJECT_INITIALISED)) {
        object_misuse(lock, "uses %s, which is not initialised. Call pthread_spin_init first");
        return object_halt();
    }
    if (lock->owner && thread->call->variant == TRIES)
        return step_remark("finds it taken", 0), EBUSY;
    if (lock->owner)
        return thread->phase = PHASE_WOKEN, call_stay();
    take(thread, lock);
    return 0;
}

static long spin_unlock(struct thread *thread, int choice)
{
    struct sync_object *const lock = object_use(thread, 0, TOUCH_GIVE);

    if (lock)
        release(thread, lock, choice);
    return 0;
}

/* A pthread_once_t is 0 at first, then 1 while its function runs, and then 2. */
static bool once_is_ready(const struct thread *thread)
{
    const struct sync_object *const once = object_peek(thread, 0);

    return !once || once->flags != 1;
}

static long begin_once(struct thread *thread, int choice)
{
    const struct sync_object *const once = object_peek(thread, 0);

    (void)choice;
    return once && once->flags == 0 && copy_out(thread->arguments[0], &(int){1}, sizeof(int));
}

static long end_once(struct thread *thread, int choice)
{
    (void)choice;
    return copy_out(thread->arguments[0], &(int){2}, sizeof(int));
}

const struct call call_once_begin = {"pthread_once", "o", CALL_STEP, begin_once,
                                     .ready = once_is_ready};
const struct call call_once_end = {"pthread_once", "o", CALL_STEP | CALL_SETUP, .run = end_once};

/* The lock of a FILE has its owner in the first byte, and how often that holds it in the second. */
static const uint8_t *stream_lock_of(const struct thread *thread)
{
    return (const uint8_t *)object_peek(thread, 0);
}

static bool stream_is_ready(const struct thread *thread)
{
    const uint8_t *const lock = stream_lock_of(thread);

    return !lock || !lock[0] || lock[0] == thread->stack + 1 || !process_of(thread)->has_threads;
}

/* The variant is what it adds. */
static long count_stream_lock(struct thread *thread, int choice)
{
    const uint8_t *const lock = stream_lock_of(thread);
    const uint8_t depth = lock ? (uint8_t)(lock[1] + thread->call->variant) : 0;

    (void)choice;
    return copy_out(thread->arguments[0], (uint8_t[]){depth ? thread->stack + 1 : 0, depth}, 2);
}

static bool has_no_threads(const struct thread *thread)
{
    return !process_of(thread)->has_threads;
}

const struct call call_stream_lock = {"flockfile",
                                      "o",
                                      CALL_EAGER | CALL_SETUP,
                                      count_stream_lock,
                                      stream_is_ready,
                                      .merges = has_no_threads,
                                      .variant = 1};
const struct call call_stream_unlock = {"funlockfile", "o", CALL_EAGER | CALL_SETUP,
                                        count_stream_lock, .variant = -1};

// clang-format off
const struct call *const mutex_calls[] = {
    ROW("pthread_mutex_init", "oq", CALL_STEP | CALL_REAL | CALL_SETUP, .run = initialise),
    ROW("pthread_mutex_destroy", "o", CALL_STEP, .run = object_destroy),
    ROW("pthread_mutex_lock", "o", CALL_STEP | CALL_REAL | CALL_TAKES, run_lock, .ready = is_ready),
    ROW("pthread_mutex_trylock", "o", CALL_STEP | CALL_REAL | CALL_TESTS, run_lock, .variant = TRIES),
    ROW("pthread_mutex_timedlock", "ot", CALL_STEP | CALL_REAL | CALL_TESTS, run_lock, is_ready,
        .arrive = set_deadline, .variant = TIMES_OUT),
    ROW("pthread_mutex_unlock", "o", CALL_EAGER | CALL_REAL, run_unlock, .choices = waiter_choices,
        .merges = unlock_merges),
    ROW("pthread_mutex_consistent", "o", CALL_STEP | CALL_REAL, .run = make_consistent),
    ROW("pthread_spin_init", "oi", CALL_STEP | CALL_REAL | CALL_SETUP, .run = spin_initialise),
    ROW("pthread_spin_destroy", "o", CALL_STEP, .run = object_destroy),
    ROW("pthread_spin_lock", "o", CALL_STEP | CALL_REAL, spin_lock, .ready = spin_is_ready),
    ROW("pthread_spin_trylock", "o", CALL_STEP | CALL_REAL | CALL_TESTS, spin_lock, .variant = TRIES),
    ROW("pthread_spin_unlock", "o", CALL_EAGER | CALL_REAL, spin_unlock, .merges = unlock_merges),
    NULL,
};
// clang-format on
