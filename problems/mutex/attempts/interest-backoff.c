/* Cures the deadlock of `interest` by politeness: on a clash, lower the flag for a moment
 * (Dijkstra, "Cooperating sequential processes", 1965).
 *
 * Wrong: everyone is equally polite. Two processes in step give way to each other for ever, which
 * is a livelock. */
#include <ipclab/parts/scan.h>

struct interest_backoff {
    lab_word want[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct interest_backoff *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
}

static void enter(void *shared, int me)
{
    struct interest_backoff *lock = shared;

    lab_store(&lock->want[me], true);
    while (lab_someone_has(lock->want, true, me)) {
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
