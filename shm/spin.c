#include "shm/spin.h"

#include "shm/driver.h"

#include <sched.h>

/* A longer back-off lets the holder enter more times in a row while the lock stays in its cache.
 * That is faster, and less fair. */
enum {
    PAUSES_BEFORE_YIELD = 64,
    TRIES_BEFORE_SLEEP = 5,
    FIRST_BACKOFF = 64, /* pauses; it doubles with each try */
};

struct spin spin;

static void relax(void)
{
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("yield");
#endif
}

/* With more processes than cores, the one that I wait for may be waiting for my core. */
void lab_pause(void)
{
    if (driver_is_scheduled())
        return;
    if (spin.never_yield || ++spin.pauses < PAUSES_BEFORE_YIELD)
        relax();
    else
        (void)sched_yield(); /* always succeeds on Linux */
}

bool spin_again(void)
{
    if (spin.tries == TRIES_BEFORE_SLEEP) {
        spin.tries = 0;
        return false;
    }
    for (unsigned left = (unsigned)FIRST_BACKOFF << spin.tries++; left > 0; left--)
        relax();
    return true;
}
