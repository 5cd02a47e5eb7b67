/* The seam under every shared operation. Solutions use <ipclab/lab.h>, and nothing from here by
 * name: this file may change between releases.
 *
 * With no driver, an operation is the real C11 or POSIX call behind one predictable branch. With
 * one, the driver gets the operation's kind, object and source line, and decides what happens. */
#ifndef IPCLAB_SEAM_H
#define IPCLAB_SEAM_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

/* Each is a struct so that `shared->count++` does not compile. */
typedef struct {
    atomic_int lab_value;
} lab_word;

typedef struct {
    atomic_ullong lab_taken;
    unsigned lab_tickets;
} lab_dispenser;

typedef struct {
    int lab_handle; /* an index: each process has its own table of sem_t pointers */
} lab_sem;

typedef struct {
    pthread_mutex_t lab_real;
    bool lab_robust;
} lab_mutex;

typedef struct {
    pthread_cond_t lab_real;
} lab_cond;

typedef struct {
    _Alignas(max_align_t) char lab_real[64]; /* a pthread_rwlock_t, a type that -std=c11 hides */
} lab_rwlock;

enum lab_op {
    LAB_OP_NONE,
    LAB_OP_LOAD,
    LAB_OP_STORE,
    LAB_OP_EXCHANGE,
    LAB_OP_COMPARE_EXCHANGE,
    LAB_OP_FETCH_ADD,
    LAB_OP_FETCH_OR,
    LAB_OP_FETCH_AND,
    LAB_OP_TAKE_TICKET,
    LAB_OP_FENCE,
    LAB_OP_SEM_WAIT,
    LAB_OP_SEM_TRYWAIT,
    LAB_OP_SEM_POST,
    LAB_OP_SEM_GETVALUE,
    LAB_OP_MUTEX_LOCK,
    LAB_OP_MUTEX_TRYLOCK,
    LAB_OP_MUTEX_UNLOCK,
    LAB_OP_COND_WAIT,
    LAB_OP_COND_SIGNAL,
    LAB_OP_COND_BROADCAST,
    LAB_OP_RWLOCK_READ,
    LAB_OP_RWLOCK_WRITE,
    LAB_OP_RWLOCK_TRYREAD,
    LAB_OP_RWLOCK_TRYWRITE,
    LAB_OP_RWLOCK_UNLOCK,
    LAB_OP_FUTEX_WAIT,
    LAB_OP_FUTEX_WAKE,
    LAB_OP_KEEP_SPINNING,
    LAB_OP_IDLE, /* a problem's pause between rounds */
    LAB_OP_WORK, /* a problem's critical section, meal or haircut */
};

/* `mutex` is for a condition wait; `a` and `b` are the integer arguments; `site` is "file:line". */
typedef int lab_driver_fn(enum lab_op op, void *object, lab_mutex *mutex, int a, int b,
                          const char *site);
extern lab_driver_fn *lab_driver;

#define LAB_QUOTE(text) #text
#define LAB_QUOTE_VALUE(macro) LAB_QUOTE(macro)
#define LAB_HERE __FILE__ ":" LAB_QUOTE_VALUE(__LINE__)

#ifdef __OPTIMIZE__
#define LAB_INLINE static inline __attribute__((always_inline))
#else
#define LAB_INLINE static inline
#endif

/* The real calls that are too long to inline. */
int lab_call(enum lab_op op, void *object, lab_mutex *mutex, int a);
void lab_consistent_at(lab_mutex *mutex, const char *site);

/* What each operation really is. `op` is a constant at each use, so the switch folds away. */
LAB_INLINE int lab_really(enum lab_op op, void *object, lab_mutex *mutex, int a, int b)
{
    lab_word *const word = object;
    lab_dispenser *const dispenser = object;
    lab_mutex *const lock = object;

    switch (op) {
    case LAB_OP_LOAD:
        return atomic_load(&word->lab_value);
    case LAB_OP_STORE:
        atomic_store(&word->lab_value, a);
        return 0;
    case LAB_OP_EXCHANGE:
        return atomic_exchange(&word->lab_value, a);
    case LAB_OP_COMPARE_EXCHANGE:
        atomic_compare_exchange_strong(&word->lab_value, &a, b);
        return a;
    case LAB_OP_FETCH_ADD:
        return atomic_fetch_add(&word->lab_value, a);
    case LAB_OP_FETCH_OR:
        return atomic_fetch_or(&word->lab_value, a);
    case LAB_OP_FETCH_AND:
        return atomic_fetch_and(&word->lab_value, a);
    case LAB_OP_TAKE_TICKET:
        return (int)(atomic_fetch_add(&dispenser->lab_taken, 1) % dispenser->lab_tickets);
    case LAB_OP_FENCE:
        atomic_thread_fence(memory_order_seq_cst);
        return 0;
    case LAB_OP_MUTEX_LOCK:
        if (lock->lab_robust)
            return lab_call(op, object, mutex, a);
        return pthread_mutex_lock(&lock->lab_real);
    case LAB_OP_MUTEX_UNLOCK:
        return pthread_mutex_unlock(&lock->lab_real);
    default:
        return lab_call(op, object, mutex, a);
    }
}

LAB_INLINE int lab_operate(enum lab_op op, void *object, lab_mutex *mutex, int a, int b,
                           const char *site)
{
    if (__builtin_expect(lab_driver == NULL, 1))
        return lab_really(op, object, mutex, a, b);
    return lab_driver(op, object, mutex, a, b, site);
}

/* lab_on_word, lab_on_sem and so on: lab_operate, for a pointer of just that type. */
#define LAB_TYPED(type)                                                                            \
    LAB_INLINE int lab_on_##type(enum lab_op op, lab_##type *object, lab_mutex *with, int a,       \
                                 int b, const char *site)                                          \
    {                                                                                              \
        return lab_operate(op, object, with, a, b, site);                                          \
    }
LAB_TYPED(word)
LAB_TYPED(dispenser)
LAB_TYPED(sem)
LAB_TYPED(mutex)
LAB_TYPED(cond)
LAB_TYPED(rwlock)

#define LAB_DO(type, op, object, a, b) lab_on_##type(LAB_OP_##op, object, NULL, a, b, LAB_HERE)

LAB_INLINE bool lab_swapped(lab_word *word, int expected, int desired, const char *site)
{
    return lab_operate(LAB_OP_COMPARE_EXCHANGE, word, NULL, expected, desired, site) == expected;
}

/* The values of the problem's size options, and the calling worker's private struct. */
extern int lab_sizes[];
extern void *lab_private;

#endif
