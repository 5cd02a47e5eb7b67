/* Peterson's tie-breaker, used as it stands by three processes.
 *
 * Wrong: `last` holds back only one. A third to arrive releases the second, while the first is
 * still inside. */
#include <ipclab/mutex.h>

struct peterson_3_naive {
    lab_word want[3];
    lab_word last;
};

static void init(void *shared)
{
    struct peterson_3_naive *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->last, 0, "last");
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct peterson_3_naive *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct peterson_3_naive *lock = shared;

    lab_store(&lock->want[me], true);
    lab_store(&lock->last, me); /* releases whoever was waiting */
    while (lab_load(&lock->last) == me && someone_wants(lock, me))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct peterson_3_naive *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "peterson-3-naive",
    .summary = "Peterson's lock, unchanged, for three",
    .sizes = "procs=3",
    .breaks = {"mutual-exclusion"},
    .shared_size = sizeof(struct peterson_3_naive),
    .init = init,
    .enter = enter,
    .leave = leave,
};
