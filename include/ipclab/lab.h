/* The shared operations: the only way in which a solution touches shared memory.
 *
 * Each is one step of a schedule, and stands for the C11 or POSIX call named beside it. */
#ifndef IPCLAB_LAB_H
#define IPCLAB_LAB_H

#include <errno.h>
#include <ipclab/seam.h>

/* Setting up, in a solution's `init` only. Reports call each object by the name that it gets here,
 * which is a printf format: lab_word_init(&lock->want[i], 0, "want[%d]", i). */

enum lab_mutex_kind {
    LAB_MUTEX_NORMAL,     /* locking it twice blocks for ever */
    LAB_MUTEX_ERRORCHECK, /* locking it twice is EDEADLK; unlocking another's is EPERM */
    LAB_MUTEX_RECURSIVE,  /* its holder may lock it again */
    LAB_MUTEX_ROBUST,     /* locking it after its holder has died is EOWNERDEAD */
};

enum lab_rwlock_kind {
    LAB_PREFER_READERS, /* glibc's default */
    LAB_PREFER_WRITERS, /* PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP */
};

#define LAB_FORMAT(position) __attribute__((format(printf, position, (position) + 1)))

void lab_word_init(lab_word *word, int value, const char *name, ...) LAB_FORMAT(3);
void lab_dispenser_init(lab_dispenser *dispenser, int tickets, const char *name, ...) LAB_FORMAT(3);
void lab_sem_init(lab_sem *sem, int value, const char *name, ...) LAB_FORMAT(3);
void lab_mutex_init(lab_mutex *mutex, enum lab_mutex_kind kind, const char *name, ...)
    LAB_FORMAT(3);
void lab_cond_init(lab_cond *cond, const char *name, ...) LAB_FORMAT(2);
void lab_rwlock_init(lab_rwlock *rwlock, enum lab_rwlock_kind kind, const char *name, ...)
    LAB_FORMAT(3);

/* Have reports show `label` whenever this word holds `value`. */
void lab_word_label(lab_word *word, int value, const char *label);

/* Words hold an int: atomic_load, atomic_store, and so on. Compare-exchange returns true if the
 * word held `expected`, and so now holds `desired`. Compare-and-swap does the same, but returns the
 * old value, as exchange and the fetch operations do. */
#define lab_load(shared) LAB_DO(word, LOAD, shared, 0, 0)
#define lab_store(shared, value) ((void)LAB_DO(word, STORE, shared, value, 0))
#define lab_exchange(shared, value) LAB_DO(word, EXCHANGE, shared, value, 0)
#define lab_fetch_add(shared, amount) LAB_DO(word, FETCH_ADD, shared, amount, 0)
#define lab_fetch_or(shared, bits) LAB_DO(word, FETCH_OR, shared, bits, 0)
#define lab_fetch_and(shared, bits) LAB_DO(word, FETCH_AND, shared, bits, 0)
#define lab_compare_and_swap(shared, expected, desired)                                            \
    LAB_DO(word, COMPARE_EXCHANGE, shared, expected, desired)
#define lab_compare_exchange(shared, expected, desired)                                            \
    lab_swapped(shared, expected, desired, LAB_HERE)

/* atomic_thread_fence: wait until everyone can see my stores. It matters under --memory=tso. */
#define lab_fence() ((void)LAB_DO(word, FENCE, NULL, 0, 0))

/* Fetch-add modulo N: returns 0, 1, ... tickets - 1, and then 0 again. */
#define lab_take_ticket(from) LAB_DO(dispenser, TAKE_TICKET, from, 0, 0)

/* Named semaphores: sem_wait, and so on. Trywait returns true if it took a token. */
#define lab_sem_wait(semaphore) ((void)LAB_DO(sem, SEM_WAIT, semaphore, 0, 0))
#define lab_sem_trywait(semaphore) (LAB_DO(sem, SEM_TRYWAIT, semaphore, 0, 0) != 0)
#define lab_sem_post(semaphore) ((void)LAB_DO(sem, SEM_POST, semaphore, 0, 0))
#define lab_sem_getvalue(semaphore) LAB_DO(sem, SEM_GETVALUE, semaphore, 0, 0)

/* Process-shared mutexes: pthread_mutex_lock, and so on. Lock and unlock return 0, or the error
 * that the mutex's kind promises. Trylock returns true if it took the mutex. */
#define lab_mutex_lock(lock) LAB_DO(mutex, MUTEX_LOCK, lock, 0, 0)
#define lab_mutex_trylock(lock) (LAB_DO(mutex, MUTEX_TRYLOCK, lock, 0, 0) != 0)
#define lab_mutex_unlock(lock) LAB_DO(mutex, MUTEX_UNLOCK, lock, 0, 0)

/* pthread_mutex_consistent: after EOWNERDEAD, say that the protected data is sound again. */
void lab_mutex_consistent(lab_mutex *mutex);
#define lab_mutex_consistent(mutex) lab_consistent_at(mutex, LAB_HERE)

/* Process-shared condition variables: pthread_cond_wait, and so on. */
#define lab_cond_wait(cond, mutex)                                                                 \
    ((void)lab_on_cond(LAB_OP_COND_WAIT, cond, mutex, 0, 0, LAB_HERE))
#define lab_cond_signal(condition) ((void)LAB_DO(cond, COND_SIGNAL, condition, 0, 0))
#define lab_cond_broadcast(condition) ((void)LAB_DO(cond, COND_BROADCAST, condition, 0, 0))

/* Process-shared reader-writer locks: pthread_rwlock_rdlock, and so on. A try returns true if it
 * took the lock. */
#define lab_rwlock_rdlock(lock) ((void)LAB_DO(rwlock, RWLOCK_READ, lock, 0, 0))
#define lab_rwlock_wrlock(lock) ((void)LAB_DO(rwlock, RWLOCK_WRITE, lock, 0, 0))
#define lab_rwlock_tryrdlock(lock) (LAB_DO(rwlock, RWLOCK_TRYREAD, lock, 0, 0) != 0)
#define lab_rwlock_trywrlock(lock) (LAB_DO(rwlock, RWLOCK_TRYWRITE, lock, 0, 0) != 0)
#define lab_rwlock_unlock(lock) ((void)LAB_DO(rwlock, RWLOCK_UNLOCK, lock, 0, 0))

/* futex(2): sleep if the word still holds `expected`; wake up to `count` of its sleepers, and
 * return how many that was. */
#define LAB_EVERYONE 0x7fffffff
#define lab_futex_wait(shared, expected) ((void)LAB_DO(word, FUTEX_WAIT, shared, expected, 0))
#define lab_futex_wake(shared, count) LAB_DO(word, FUTEX_WAKE, shared, count, 0)

/* The body of a spin loop: the processor's pause, and after a while sched_yield. It is no step. */
void lab_pause(void);

/* For locks that spin and then sleep. A run backs off and answers from a budget; `check` tries
 * both answers. */
#define lab_keep_spinning() (LAB_DO(word, KEEP_SPINNING, NULL, 0, 0) != 0)

/* The calling worker's private struct, of `.own_size` bytes. It starts as zeros, and lasts from
 * round to round. */
LAB_INLINE void *lab_own(void)
{
    return lab_private;
}

/* For servers: true once every client has finished. It is no step, and under `check` never true. */
bool lab_closing(void);

/* What every solution says of itself. Each problem's header adds the functions of its protocol.
 *
 *   name, summary   for `list`; a user's file may leave them out
 *   sizes           the sizes that it supports, if not all: "procs=2", "procs=2..8 slots=1"
 *   breaks          what it is known to break, each with the options needed: "progress --procs=3"
 *   shared_size     the size of its shared struct
 *   own_size        the size of each worker's private struct, if it has one
 *   init            initialises every shared object, before any worker starts
 *   start           optional: fills in a worker's private struct, without shared operations
 *   server          optional: one more process, which calls this until lab_closing()
 *   close           optional: wakes the servers, once lab_closing() is true */
#define LAB_SOLUTION_FIELDS                                                                        \
    const char *name;                                                                              \
    const char *summary;                                                                           \
    const char *sizes;                                                                             \
    const char *breaks[8];                                                                         \
    size_t shared_size;                                                                            \
    size_t own_size;                                                                               \
    void (*init)(void *shared);                                                                    \
    void (*start)(int me);                                                                         \
    void (*server)(void *shared);                                                                  \
    void (*close)(void *shared);

struct lab_solution {
    LAB_SOLUTION_FIELDS
};

/* The first member of each problem's descriptor: the fields above, also reachable as `.common`. */
#define LAB_COMMON_FIELDS                                                                          \
    union {                                                                                        \
        struct {                                                                                   \
            LAB_SOLUTION_FIELDS                                                                    \
        };                                                                                         \
        struct lab_solution common;                                                                \
    }

/* Declares a file's descriptor, which registers itself when the file is linked or loaded. */
void lab_register(const char *problem, const char *file, const struct lab_solution *solution);
#define LAB_SOLUTION(problem, type)                                                                \
    static const struct type lab_this_solution;                                                    \
    __attribute__((constructor)) static void lab_register_this_solution(void)                      \
    {                                                                                              \
        lab_register(problem, __FILE__, &lab_this_solution.common);                                \
    }                                                                                              \
    static const struct type lab_this_solution

#endif
