/* Cures the deadlock of `interest` by politeness: on a clash, lower the flag for a moment
 * (Dijkstra, "Cooperating sequential processes", 1965).
 *
 * Wrong: everyone is equally polite. Two processes in step give way to each other for ever, which
 * is a livelock. */
#include <ipclab/mutex.h>

struct interest_backoff {
    lab_word want[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct interest_backoff *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct interest_backoff *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct interest_backoff *lock = shared;

    lab_store(&lock->want[me], true);
    while (someone_wants(lock, me)) {
        lab_store(&lock->want[me], false); /* and the other may be doing just the same */
        lab_pause();
        lab_store(&lock->want[me], true);
    }
}

static void leave(void *shared, int me)
{
    struct interest_backoff *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "interest-backoff",
    .summary = "on a clash, lower my flag and try again",
    .breaks = {"progress", "no-starvation"},
    .shared_size = sizeof(struct interest_backoff),
    .init = init,
    .enter = enter,
    .leave = leave,
};
