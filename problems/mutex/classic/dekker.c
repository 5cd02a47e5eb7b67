/* Dekker's lock for two processes, the first correct one (Dijkstra, "Cooperating sequential
 * processes", 1965).
 *
 * The flags keep the two apart, and the turn settles a clash: its holder insists, while the other
 * steps back until the turn comes to it. */
#include <ipclab/mutex.h>

struct dekker {
    lab_word want[2];
    lab_word turn;
};

static void init(void *shared)
{
    struct dekker *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, 0, "turn");
}

static void enter(void *shared, int me)
{
    struct dekker *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->want[me], true);
    while (lab_load(&lock->want[other])) {
        if (lab_load(&lock->turn) != me) {
            lab_store(&lock->want[me], false);
            while (lab_load(&lock->turn) != me)
                lab_pause();
            lab_store(&lock->want[me], true);
        } else {
            lab_pause();
        }
    }
}

static void leave(void *shared, int me)
{
    struct dekker *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->turn, other);
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "dekker",
    .summary = "the first correct lock for two",
    .sizes = "procs=2",
    .shared_size = sizeof(struct dekker),
    .init = init,
    .enter = enter,
    .leave = leave,
};
