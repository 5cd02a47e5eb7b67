#include "shm/primitives.h"

#include "base/clock.h"
#include "base/heap.h"
#include "shm/driver.h"
#include "shm/futex.h"
#include "shm/spin.h"

#include <fcntl.h>
#include <ipclab/lab.h>
#include <semaphore.h>
#include <stdlib.h>

struct error primitives_failure;

/* A lab_sem holds an index into this table. Children inherit it, with the semaphores' mappings. */
static sem_t **handles;
static size_t handle_count, handle_capacity, handles_open;

static bool create_sem(lab_sem *sem, int value, struct error *error)
{
    char name[REGION_NAME_SIZE];

    if (!reserve(&handles, &handle_capacity, handle_count + 1, sizeof(sem_t *), error))
        return false;
    region_fresh_name(name);

    sem_t *handle = sem_open(name, O_CREAT | O_EXCL, 0600, (unsigned)value);
    if (handle == SEM_FAILED)
        return error_call(error, "sem_open", errno);
    if (sem_unlink(name) != 0) {
        error_call(error, "sem_unlink", errno);
        (void)sem_close(handle);
        return false;
    }
    sem->lab_handle = (int)handle_count;
    handles[handle_count++] = handle;
    handles_open++;
    return true;
}

/* The three functions below return 0 or an error number, as the pthread calls do. */
static int create_mutex(lab_mutex *mutex, enum lab_mutex_kind kind)
{
    static const int types[] = {PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_ERRORCHECK,
                                PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_NORMAL};
    pthread_mutexattr_t attributes;
    int trouble = pthread_mutexattr_init(&attributes);

    if (trouble)
        return trouble;
    mutex->lab_robust = kind == LAB_MUTEX_ROBUST;
    trouble = pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    if (!trouble && types[kind] != PTHREAD_MUTEX_NORMAL)
        trouble = pthread_mutexattr_settype(&attributes, types[kind]);
    if (!trouble && mutex->lab_robust)
        trouble = pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
    if (!trouble)
        trouble = pthread_mutex_init(&mutex->lab_real, &attributes);
    return trouble ? trouble : pthread_mutexattr_destroy(&attributes);
}

static int create_cond(lab_cond *cond)
{
    pthread_condattr_t attributes;
    int trouble = pthread_condattr_init(&attributes);

    if (!trouble)
        trouble = pthread_condattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    if (!trouble)
        trouble = pthread_cond_init(&cond->lab_real, &attributes);
    return trouble ? trouble : pthread_condattr_destroy(&attributes);
}

static pthread_rwlock_t *real_rwlock(lab_rwlock *rwlock)
{
    _Static_assert(sizeof(pthread_rwlock_t) <= sizeof rwlock->lab_real, "lab_rwlock is too small");
    return (pthread_rwlock_t *)rwlock->lab_real;
}

static int create_rwlock(lab_rwlock *rwlock, enum lab_rwlock_kind kind)
{
    /* Despite its name, PTHREAD_RWLOCK_PREFER_WRITER_NP prefers readers too. */
    const int policy = kind == LAB_PREFER_WRITERS ? PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP
                                                  : PTHREAD_RWLOCK_PREFER_READER_NP;
    pthread_rwlockattr_t attributes;
    int trouble = pthread_rwlockattr_init(&attributes);

    if (!trouble)
        trouble = pthread_rwlockattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    if (!trouble)
        trouble = pthread_rwlockattr_setkind_np(&attributes, policy);
    if (!trouble)
        trouble = pthread_rwlock_init(real_rwlock(rwlock), &attributes);
    return trouble ? trouble : pthread_rwlockattr_destroy(&attributes);
}

static bool passed(int trouble, const char *call, struct error *error)
{
    return trouble == 0 || error_call(error, call, trouble);
}

static bool create(const struct object *object, void *address, struct error *error)
{
    lab_word *word = address;
    lab_dispenser *dispenser = address;

    switch (object->kind) {
    case OBJECT_WORD:
        atomic_init(&word->lab_value, object->initial);
        return true;
    case OBJECT_DISPENSER:
        atomic_init(&dispenser->lab_taken, 0);
        dispenser->lab_tickets = (unsigned)object->flavour;
        return true;
    case OBJECT_SEM:
        return create_sem(address, object->initial, error);
    case OBJECT_MUTEX:
        return passed(create_mutex(address, (enum lab_mutex_kind)object->flavour),
                      "pthread_mutex_init", error);
    case OBJECT_COND:
        return passed(create_cond(address), "pthread_cond_init", error);
    default:
        return passed(create_rwlock(address, (enum lab_rwlock_kind)object->flavour),
                      "pthread_rwlock_init", error);
    }
}

bool primitives_create(struct objects *objects, struct error *error)
{
    for (; objects->realised < objects->count; objects->realised++)
        if (!create(&objects->items[objects->realised],
                    objects_address(objects, (int)objects->realised), error))
            return false;
    return true;
}

static sem_t *handle_of(const lab_sem *sem)
{
    return handles[sem->lab_handle];
}

void primitives_release(struct objects *objects)
{
    for (size_t i = 0; i < objects->realised; i++) {
        if (objects->items[i].kind != OBJECT_SEM)
            continue;
        (void)sem_close(handle_of(objects_address(objects, (int)i))); /* fails only if not open */
        handles_open--;
    }
    objects->realised = 0;
    if (handles_open == 0) {
        free(handles);
        handles = NULL;
        handle_count = handle_capacity = 0;
    }
}

int primitives_peek(const struct objects *objects, int index)
{
    if (objects->items[index].kind == OBJECT_DISPENSER) {
        lab_dispenser *const dispenser = objects_address(objects, index);

        return (int)(atomic_load(&dispenser->lab_taken) % dispenser->lab_tickets);
    }

    const enum lab_op op =
        objects->items[index].kind == OBJECT_SEM ? LAB_OP_SEM_GETVALUE : LAB_OP_LOAD;

    return lab_really(op, objects_address(objects, index), NULL, 0, 0);
}

/* The kernel may spend an unlock's one wake-up on a waiter that is being killed. The next waiter
 * would then sleep for ever on a free mutex, so it looks again every so often. */
static int lock_robust(lab_mutex *mutex)
{
    int trouble;

    do {
        const struct timespec deadline = clock_timespec(clock_now() + 20 * MILLISECOND);

        trouble = pthread_mutex_clocklock(&mutex->lab_real, CLOCK_MONOTONIC, &deadline);
    } while (trouble == ETIMEDOUT);
    return trouble;
}

static int checked(int trouble, const char *call)
{
    (void)passed(trouble, call, &primitives_failure);
    return 0;
}

/* A solution's own mistake is passed on, so that the driver can say what it was and where. */
static int checked_for(int mistake, int trouble, const char *call)
{
    if (trouble != mistake || !lab_driver)
        (void)checked(trouble, call);
    return trouble == mistake ? mistake : 0;
}

/* For calls that take a mutex, but have no way to tell the solution that its holder died. */
static int adopt(int trouble, lab_mutex *mutex)
{
    return trouble == EOWNERDEAD ? pthread_mutex_consistent(&mutex->lab_real) : trouble;
}

/* Whether a try took its lock. */
static bool tried(int trouble, const char *call)
{
    (void)checked(trouble == EBUSY ? 0 : trouble, call);
    return trouble == 0;
}

static int wake_futex(lab_word *word, int count)
{
    const int woken = futex_wake_counted(&word->lab_value, count);

    return woken >= 0 ? woken : checked(errno, "futex");
}

static int call_sem(enum lab_op op, sem_t *sem)
{
    int value = 0;

    switch (op) {
    case LAB_OP_SEM_WAIT:
        while (sem_wait(sem) != 0)
            if (errno != EINTR)
                return checked(errno, "sem_wait");
        return 0;
    case LAB_OP_SEM_TRYWAIT:
        if (sem_trywait(sem) == 0)
            return true;
        return checked(errno == EAGAIN ? 0 : errno, "sem_trywait");
    case LAB_OP_SEM_POST:
        return checked_for(EOVERFLOW, sem_post(sem) == 0 ? 0 : errno, "sem_post");
    default:
        return sem_getvalue(sem, &value) == 0 ? value : checked(errno, "sem_getvalue");
    }
}

int lab_call(enum lab_op op, void *object, lab_mutex *mutex, int a)
{
    lab_word *const word = object;
    lab_mutex *const lock = object;
    lab_cond *const cond = object;
    lab_rwlock *const rwlock = object;
    int trouble;

    switch (op) {
    case LAB_OP_SEM_WAIT:
    case LAB_OP_SEM_TRYWAIT:
    case LAB_OP_SEM_POST:
    case LAB_OP_SEM_GETVALUE:
        return call_sem(op, handle_of(object));
    case LAB_OP_MUTEX_LOCK:
        return lock_robust(lock);
    case LAB_OP_MUTEX_TRYLOCK:
        trouble = adopt(pthread_mutex_trylock(&lock->lab_real), lock);
        return tried(trouble, "pthread_mutex_trylock");
    case LAB_OP_COND_WAIT:
        trouble = adopt(pthread_cond_wait(&cond->lab_real, &mutex->lab_real), mutex);
        return checked_for(EPERM, trouble, "pthread_cond_wait");
    case LAB_OP_COND_SIGNAL:
        return checked(pthread_cond_signal(&cond->lab_real), "pthread_cond_signal");
    case LAB_OP_COND_BROADCAST:
        return checked(pthread_cond_broadcast(&cond->lab_real), "pthread_cond_broadcast");
    case LAB_OP_RWLOCK_READ:
        return checked_for(EDEADLK, pthread_rwlock_rdlock(real_rwlock(rwlock)),
                           "pthread_rwlock_rdlock");
    case LAB_OP_RWLOCK_WRITE:
        return checked_for(EDEADLK, pthread_rwlock_wrlock(real_rwlock(rwlock)),
                           "pthread_rwlock_wrlock");
    case LAB_OP_RWLOCK_TRYREAD:
        return tried(pthread_rwlock_tryrdlock(real_rwlock(rwlock)), "pthread_rwlock_tryrdlock");
    case LAB_OP_RWLOCK_TRYWRITE:
        return tried(pthread_rwlock_trywrlock(real_rwlock(rwlock)), "pthread_rwlock_trywrlock");
    case LAB_OP_RWLOCK_UNLOCK:
        return checked(pthread_rwlock_unlock(real_rwlock(rwlock)), "pthread_rwlock_unlock");
    case LAB_OP_FUTEX_WAIT:
        return checked(futex_wait(&word->lab_value, a, FOREVER) ? 0 : errno, "futex");
    case LAB_OP_FUTEX_WAKE:
        return wake_futex(word, a);
    case LAB_OP_KEEP_SPINNING:
        return spin_again();
    default:
        return 0; /* with no driver, idling and working take no time */
    }
}

void lab_consistent_at(lab_mutex *mutex, const char *site)
{
    /* Nobody dies in a schedule, so there the call is always out of turn. */
    const int trouble = driver_is_scheduled() ? EINVAL : pthread_mutex_consistent(&mutex->lab_real);

    if (checked_for(EINVAL, trouble, "pthread_mutex_consistent"))
        driver_refuse(site_from(site),
                      "lab_mutex_consistent fails with EINVAL, because no holder of this mutex has "
                      "died: call it only after lab_mutex_lock has returned EOWNERDEAD");
}

void(lab_mutex_consistent)(lab_mutex *mutex)
{
    lab_consistent_at(mutex, NULL);
}
