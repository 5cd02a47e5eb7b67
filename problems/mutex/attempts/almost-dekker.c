/* One test short of Dekker's lock: on a clash, lower the flag and wait for the turn.
 *
 * Wrong: the holder of the turn steps back too. Its rival can slip in each time that the flag is
 * down, and starve it. */
#include <ipclab/mutex.h>

struct almost_dekker {
    lab_word want[2];
    lab_word turn;
};

static void init(void *shared)
{
    struct almost_dekker *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, 0, "turn");
}

static void enter(void *shared, int me)
{
    struct almost_dekker *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->want[me], true);
    while (lab_load(&lock->want[other])) {
        lab_store(&lock->want[me], false); /* even when the turn is mine */
        lab_pause();
        while (lab_load(&lock->turn) != me)
            lab_pause();
        lab_store(&lock->want[me], true);
    }
}

static void leave(void *shared, int me)
{
    struct almost_dekker *lock = shared;
    const int other = 1 - me;

    lab_store(&lock->turn, other);
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "almost-dekker",
    .summary = "on a clash, both step back until their turn",
    .sizes = "procs=2",
    .breaks = {"no-starvation"},
    .shared_size = sizeof(struct almost_dekker),
    .init = init,
    .enter = enter,
    .leave = leave,
};
