/* Each process declares its interest before it looks at the others (Dijkstra, "Cooperating
 * sequential processes", 1965). Of two that arrive together, at least one sees the other, so they
 * are never both inside.
 *
 * Wrong: they may each see the other. Both then wait with their flags up, for ever. */
#include <ipclab/mutex.h>

struct interest {
    lab_word want[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct interest *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct interest *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct interest *lock = shared;

    lab_store(&lock->want[me], true);
    while (someone_wants(lock, me)) /* nobody gives way */
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct interest *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "interest",
    .summary = "raise my flag, then wait for the others to fall",
    .breaks = {"no-deadlock", "progress", "no-starvation"},
    .shared_size = sizeof(struct interest),
    .init = init,
    .enter = enter,
    .leave = leave,
};
