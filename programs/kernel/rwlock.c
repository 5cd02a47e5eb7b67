/* Readers-writer locks. `value` counts the readers, and `owner` is the writer. */
#include "programs/kernel/calls.h"
#include "programs/kernel/object.h"

#include <errno.h>
#include <pthread.h>
#include <stddef.h>

enum {
    WRITES = 1 << 2, /* in a variant */
};

/* Where glibc's initialisers put it. */
static unsigned *preference_of(const struct sync_object *lock)
{
    return as_pointer((long)lock + (long)offsetof(pthread_rwlock_t, __data.__flags));
}

static bool prefers_writers(const struct sync_object *lock)
{
    return *preference_of(lock) == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP;
}

static long initialise(struct thread *thread, int choice)
{
    const pthread_rwlockattr_t *const attributes = as_pointer(thread->arguments[1]);
    int sharing = PTHREAD_PROCESS_PRIVATE, preference = PTHREAD_RWLOCK_DEFAULT_NP;

    (void)choice;
    if (attributes && (pthread_rwlockattr_getpshared(attributes, &sharing) != 0 ||
                       pthread_rwlockattr_getkind_np(attributes, &preference) != 0))
        return EINVAL;

    const struct sync_object *const lock =
        object_initialise(thread, sizeof(pthread_rwlock_t), sharing == PTHREAD_PROCESS_SHARED);
    if (lock)
        *preference_of(lock) = (unsigned)preference;
    return 0;
}

/* Only the writers of a lock that prefers them wait in its queue. */
static bool is_free_for(const struct thread *thread, const struct sync_object *lock)
{
    int writers[MAX_THREADS];

    return !lock->owner && (thread->call->variant & WRITES ? lock->value == 0
                                                           : waiter_choices(thread, writers) == 0);
}

static bool is_ready(const struct thread *thread)
{
    const struct sync_object *const lock = object_peek(thread, 0);

    return !lock || is_free_for(thread, lock) || lock->owner == owner_mark(thread, lock) ||
           (thread->phase == PHASE_NEW &&
            (!object_is_sound(thread, lock, false) ||
             ((thread->call->variant & WRITES) && prefers_writers(lock))));
}

static long run_lock(struct thread *thread, int choice)
{
    const int variant = thread->call->variant & ~WRITES;
    const bool writes = thread->call->variant & WRITES;
    struct sync_object *const lock =
        object_use(thread, 0, variant == WAITS ? TOUCH_TAKE : TOUCH_WRITE);

    if (!lock)
        return 0;
    if (lock->flags & OBJECT_DESTROYED)
        return object_halt();
    if (is_free_for(thread, lock)) {
        lock->owner = writes ? owner_mark(thread, lock) : 0;
        lock->value += !writes;
        lock_note_taken(thread, object_key(thread, 0) | (writes ? 0 : KEY_SHARED_HOLD));
        return 0;
    }
    step.is_virtual = true;
    if (variant == TRIES)
        return step_remark("finds it taken", 0), EBUSY;
    if (lock->owner == owner_mark(thread, lock))
        return EDEADLK;
    if (choice == TIME_IS_UP)
        return clock_reach(thread->arguments[1]);
    if (writes && prefers_writers(lock))
        return queue_join(thread, object_key(thread, 0), PHASE_QUEUED);
    thread->phase = PHASE_WOKEN;
    return call_stay();
}

/* A reader is known only if the lock is among those that are noted as held. */
static bool may_hold(const struct thread *thread, const struct sync_object *lock)
{
    if (lock->owner || lock->value == 0)
        return lock->owner == owner_mark(thread, lock);
    return lock_is_noted(thread, object_key(thread, 0)) || thread->has_unnoted_locks;
}

static long unlock(struct thread *thread, int choice)
{
    struct sync_object *const lock = object_use(thread, 0, TOUCH_GIVE);

    (void)choice;
    if (!lock)
        return 0;
    if (!may_hold(thread, lock))
        object_misuse(lock, "unlocks %s, which it does not hold");
    if (!may_hold(thread, lock) || (lock->flags & OBJECT_DESTROYED))
        return object_halt();
    lock_note_given(thread, object_key(thread, 0));
    lock->value -= !lock->owner;
    lock->owner = 0;
    return 0;
}

static long destroy(struct thread *thread, int choice)
{
    const struct sync_object *const lock = object_peek(thread, 0);

    if (lock && lock->value > 0)
        object_misuse(lock, "destroys %s while a reader holds it");
    return object_destroy(thread, choice);
}

#define LOCKS (CALL_STEP | CALL_REAL)
// clang-format off
const struct call *const rwlock_calls[] = {
    ROW("pthread_rwlock_init", "oq", LOCKS | CALL_SETUP, .run = initialise),
    ROW("pthread_rwlock_destroy", "o", CALL_STEP, .run = destroy),
    ROW("pthread_rwlock_rdlock", "o", LOCKS, run_lock, .ready = is_ready),
    ROW("pthread_rwlock_wrlock", "o", LOCKS, run_lock, is_ready, .variant = WRITES),
    ROW("pthread_rwlock_tryrdlock", "o", LOCKS | CALL_TESTS, run_lock, .variant = TRIES),
    ROW("pthread_rwlock_trywrlock", "o", LOCKS | CALL_TESTS, run_lock, .variant = WRITES | TRIES),
    ROW("pthread_rwlock_timedrdlock", "ot", LOCKS | CALL_TESTS, run_lock, is_ready,
        .arrive = set_deadline, .variant = TIMES_OUT),
    ROW("pthread_rwlock_timedwrlock", "ot", LOCKS | CALL_TESTS, run_lock, is_ready,
        .arrive = set_deadline, .variant = WRITES | TIMES_OUT),
    ROW("pthread_rwlock_unlock", "o", CALL_EAGER | CALL_REAL, .run = unlock),
    NULL,
};
// clang-format on
