/* The idea of Dijkstra's lock, in the shape of Dekker's: a free turn is there for the taking.
 * Several may take it at once, but the last to write keeps it, and the rest step back.
 *
 * Someone always gets in, but the same process can lose the turn every time. */
#include <ipclab/mutex.h>

enum {
    NOBODY = -1,
};

struct dijkstra_simplified {
    lab_word want[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct dijkstra_simplified *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, NOBODY, "turn");
    lab_word_label(&lock->turn, NOBODY, "nobody");
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct dijkstra_simplified *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct dijkstra_simplified *lock = shared;

    lab_store(&lock->want[me], true);
    while (someone_wants(lock, me)) {
        if (lab_load(&lock->turn) != me) {
            lab_store(&lock->want[me], false);
            while (lab_load(&lock->turn) != NOBODY)
                lab_pause();
            lab_store(&lock->turn, me);
            lab_store(&lock->want[me], true);
        } else {
            lab_pause();
        }
    }
}

static void leave(void *shared, int me)
{
    struct dijkstra_simplified *lock = shared;

    lab_store(&lock->turn, NOBODY);
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "dijkstra-simplified",
    .summary = "on a clash, compete for a free turn",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct dijkstra_simplified),
    .init = init,
    .enter = enter,
    .leave = leave,
};
