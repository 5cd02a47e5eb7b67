/* Peterson's tie-breaker twice over, for three processes.
 *
 * Each stage holds back the last to reach it. The first lets at most two through, and the second
 * lets through one of those. */
#include <ipclab/mutex.h>

struct peterson_3 {
    lab_word want[3];
    lab_word last;
    lab_word last2;
};

static void init(void *shared)
{
    struct peterson_3 *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->last, 0, "last");
    lab_word_init(&lock->last2, 0, "last2");
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct peterson_3 *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static bool both_others_want(struct peterson_3 *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && !lab_load(&lock->want[other]))
            return false;
    return true;
}

static void enter(void *shared, int me)
{
    struct peterson_3 *lock = shared;

    lab_store(&lock->want[me], true);
    lab_store(&lock->last, me);
    while (lab_load(&lock->last) == me && both_others_want(lock, me))
        lab_pause();
    lab_store(&lock->last2, me);
    while (lab_load(&lock->last2) == me && someone_wants(lock, me))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct peterson_3 *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "peterson-3",
    .summary = "three processes, two tie-breakers",
    .sizes = "procs=3",
    .shared_size = sizeof(struct peterson_3),
    .init = init,
    .enter = enter,
    .leave = leave,
};
