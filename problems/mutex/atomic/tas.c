/* The test-and-set lock: `naive-flag`, with the test and the store made one step by the processor.
 *
 * Whoever finds the flag down has raised it. There is no queue, so the same process can lose every
 * time. */
#include <ipclab/mutex.h>

struct tas {
    lab_word taken;
};

static void init(void *shared)
{
    struct tas *lock = shared;

    lab_word_init(&lock->taken, false, "taken");
}

static void enter(void *shared, int me)
{
    struct tas *lock = shared;

    (void)me;
    while (lab_exchange(&lock->taken, true))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct tas *lock = shared;

    (void)me;
    lab_store(&lock->taken, false);
}

LAB_MUTEX_SOLUTION = {
    .name = "tas",
    .summary = "test-and-set: one atomic exchange",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct tas),
    .init = init,
    .enter = enter,
    .leave = leave,
};
