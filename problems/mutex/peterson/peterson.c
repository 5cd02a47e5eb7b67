/* Peterson's tie-breaker, for two processes ("Myths about the mutual exclusion problem", 1981).
 *
 * Both may want in at once. Whoever said so last gives way. */
#include <ipclab/mutex.h>

struct peterson {
    lab_word want[2];
    lab_word last;
};

static void init(void *shared)
{
    struct peterson *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->last, 0, "last");
}

static void enter(void *shared, int me)
{
    struct peterson *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->want[me], true);
    lab_store(&lock->last, me);
    while (lab_load(&lock->last) == me && lab_load(&lock->want[other]))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct peterson *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "peterson",
    .summary = "two processes; the last to ask gives way",
    .sizes = "procs=2",
    .shared_size = sizeof(struct peterson),
    .init = init,
    .enter = enter,
    .leave = leave,
};
