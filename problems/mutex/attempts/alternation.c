/* Strict alternation (Dijkstra, "Cooperating sequential processes", 1965): the right to enter goes
 * round in a fixed order.
 *
 * Wrong: the turn also goes to a process that does not want it. Everyone else then waits, with the
 * section empty. */
#include <ipclab/mutex.h>

struct alternation {
    lab_word turn;
};

static void init(void *shared)
{
    struct alternation *lock = shared;

    lab_word_init(&lock->turn, 1 % lab_procs(), "turn");
}

static void enter(void *shared, int me)
{
    struct alternation *lock = shared;

    while (lab_load(&lock->turn) != me) /* whether or not its holder is interested */
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct alternation *lock = shared;

    (void)me;
    lab_store(&lock->turn, (me + 1) % lab_procs());
}

LAB_MUTEX_SOLUTION = {
    .name = "alternation",
    .summary = "take strict turns",
    .breaks = {"progress", "no-starvation"},
    .shared_size = sizeof(struct alternation),
    .init = init,
    .enter = enter,
    .leave = leave,
};
