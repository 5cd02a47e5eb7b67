/* Dijkstra's lock, the first for any number of processes ("Solution of a problem in concurrent
 * programming control", 1965).
 *
 * Take the turn when its holder is not interested. Several may believe that they have it, so each
 * then claims the section, and enters only if nobody else does. Someone always gets in, but a
 * process can starve. */
#include <ipclab/mutex.h>

struct dijkstra {
    lab_word want[LAB_MAX_PROCS];
    lab_word claim[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct dijkstra *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->want[i], false, "want[%d]", i);
        lab_word_init(&lock->claim[i], false, "claim[%d]", i);
    }
    lab_word_init(&lock->turn, 0, "turn");
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_claims(struct dijkstra *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->claim[other]))
            return true;
    return false;
}

static bool try_to_enter(struct dijkstra *lock, int me)
{
    if (lab_load(&lock->turn) != me) {
        lab_store(&lock->claim[me], false);
        const int holder = lab_load(&lock->turn);
        if (!lab_load(&lock->want[holder]))
            lab_store(&lock->turn, me);
        return false;
    }
    lab_store(&lock->claim[me], true);
    return !someone_claims(lock, me);
}

static void enter(void *shared, int me)
{
    struct dijkstra *lock = shared;

    lab_store(&lock->want[me], true);
    while (!try_to_enter(lock, me))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct dijkstra *lock = shared;

    lab_store(&lock->claim[me], false);
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "dijkstra",
    .summary = "the first correct lock for any number",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct dijkstra),
    .init = init,
    .enter = enter,
    .leave = leave,
};
