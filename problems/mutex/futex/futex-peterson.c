/* Peterson's lock, sleeping where `peterson` spins.
 *
 * The wait depends on two words, and a futex watches only one. So whoever leaves also writes
 * `last`: now every event that ends the wait changes that word, and a process that is just falling
 * asleep cannot miss it. */
#include <ipclab/mutex.h>

struct futex_peterson {
    lab_word want[2];
    lab_word last;
};

static void init(void *shared)
{
    struct futex_peterson *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->last, 0, "last");
}

static void give_way(struct futex_peterson *lock, int me)
{
    lab_store(&lock->last, me);
    lab_futex_wake(&lock->last, 1);
}

static void enter(void *shared, int me)
{
    struct futex_peterson *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->want[me], true);
    give_way(lock, me);
    while (lab_load(&lock->last) == me && lab_load(&lock->want[other]))
        lab_futex_wait(&lock->last, me);
}

static void leave(void *shared, int me)
{
    struct futex_peterson *lock = shared;

    lab_store(&lock->want[me], false);
    give_way(lock, me);
}

LAB_MUTEX_SOLUTION = {
    .name = "futex-peterson",
    .summary = "Peterson's lock, asleep while waiting",
    .sizes = "procs=2",
    .shared_size = sizeof(struct futex_peterson),
    .init = init,
    .enter = enter,
    .leave = leave,
};
