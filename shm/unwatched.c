#include "shm/unwatched.h"

#include "base/random.h"

#include <ipclab/lab.h>

enum {
    LENGTH = 12,
    LONGEST_DELAY = 4000,
};

static lab_driver_fn *watched;
static int left;
static bool stored;

static int pass_through(enum lab_op kind, void *object, lab_mutex *mutex, int a, int b,
                        const char *site)
{
    lab_word *const word = object;

    if (left == 0 || (kind != LAB_OP_LOAD && kind != LAB_OP_STORE))
        return watched(kind, object, mutex, a, b, site);
    left--;
    if (kind == LAB_OP_LOAD)
        return atomic_load(&word->lab_value);
    atomic_store_explicit(&word->lab_value, a, memory_order_release);
    stored = true;
    return 0;
}

void unwatched_install(void)
{
    watched = lab_driver;
    lab_driver = pass_through;
}

/* With no delay at all, workers fall into step: one is always waiting when the other arrives. */
void unwatched_begin(uint64_t *random)
{
    for (volatile int turns = random_between(random, 0, LONGEST_DELAY); turns > 0; turns--)
        continue;
    left = LENGTH;
}

bool unwatched_end(void)
{
    const bool changed = stored;

    left = 0;
    stored = false;
    return changed;
}
