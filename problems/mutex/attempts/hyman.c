/* Hyman's lock for two processes ("Comments on a problem in concurrent programming control", 1966):
 * whoever has the turn enters, and the turn may be taken from a process that does not want it.
 *
 * Wrong: seeing that and taking the turn are two steps. Between them the other can arrive, find the
 * turn still its own, and enter. */
#include <ipclab/mutex.h>

struct hyman {
    lab_word want[2];
    lab_word turn;
};

static void init(void *shared)
{
    struct hyman *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, 0, "turn");
}

static void enter(void *shared, int me)
{
    struct hyman *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->want[me], true);
    while (lab_load(&lock->turn) != me) {
        while (lab_load(&lock->want[other]))
            lab_pause();
        lab_store(&lock->turn, me); /* the other may have entered since I looked */
    }
}

static void leave(void *shared, int me)
{
    struct hyman *lock = shared;

    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "hyman",
    .summary = "a published simplification that lets two in",
    .sizes = "procs=2",
    .breaks = {"mutual-exclusion", "no-starvation"},
    .shared_size = sizeof(struct hyman),
    .init = init,
    .enter = enter,
    .leave = leave,
};
