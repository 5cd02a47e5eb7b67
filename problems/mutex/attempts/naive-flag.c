/* One flag says that the section is taken: wait until it is down, then raise it.
 *
 * Wrong: the test and the store are two steps. Two processes can both see the flag down before
 * either raises it. */
#include <ipclab/mutex.h>

struct naive_flag {
    lab_word taken;
};

static void init(void *shared)
{
    struct naive_flag *lock = shared;

    lab_word_init(&lock->taken, false, "taken");
}

static void enter(void *shared, int me)
{
    struct naive_flag *lock = shared;

    (void)me;
    while (lab_load(&lock->taken))
        lab_pause();
    lab_store(&lock->taken, true); /* too late: another may have passed the test too */
}

static void leave(void *shared, int me)
{
    struct naive_flag *lock = shared;

    (void)me;
    lab_store(&lock->taken, false);
}

LAB_MUTEX_SOLUTION = {
    .name = "naive-flag",
    .summary = "test a flag, then set it",
    .breaks = {"mutual-exclusion", "no-starvation"},
    .shared_size = sizeof(struct naive_flag),
    .init = init,
    .enter = enter,
    .leave = leave,
};
