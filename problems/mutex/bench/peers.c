#include "config.h"
#include "problems/mutex/bench/bench.h"

/* The twin of `tas`, on bare C11 atomics. What `tas` loses to it is the cost of the seam. */
static void tas_init(void *shared)
{
    atomic_init((atomic_int *)shared, false);
}

static void tas_enter(void *shared, int me)
{
    (void)me;
    while (atomic_exchange((atomic_int *)shared, true))
        lab_pause();
}

static void tas_leave(void *shared, int me)
{
    (void)me;
    atomic_store((atomic_int *)shared, false);
}

#ifdef HAVE_CK_SPINLOCK_H
#include <ck_spinlock.h>

#define KIT_FUNCTIONS(kind)                                                                        \
    static void kind##_init(void *shared)                                                          \
    {                                                                                              \
        ck_spinlock_##kind##_init(shared);                                                         \
    }                                                                                              \
    static void kind##_enter(void *shared, int me)                                                 \
    {                                                                                              \
        (void)me;                                                                                  \
        ck_spinlock_##kind##_lock(shared);                                                         \
    }                                                                                              \
    static void kind##_leave(void *shared, int me)                                                 \
    {                                                                                              \
        (void)me;                                                                                  \
        ck_spinlock_##kind##_unlock(shared);                                                       \
    }
KIT_FUNCTIONS(fas)
KIT_FUNCTIONS(ticket)

#define KIT_FIELDS(kind)                                                                           \
    .shared_size = sizeof(ck_spinlock_##kind##_t), .init = kind##_init, .enter = kind##_enter,     \
    .leave = kind##_leave
#else
#define KIT_FIELDS(kind) .enter = NULL
#endif

const struct lab_mutex_solution peers[] = {
    {.name = "c11-tas",
     .shared_size = sizeof(atomic_int),
     .init = tas_init,
     .enter = tas_enter,
     .leave = tas_leave},
    {.name = "ck-fas", KIT_FIELDS(fas)},
    {.name = "ck-ticket", KIT_FIELDS(ticket)},
    {.name = NULL},
};
