/* Strict alternation, sleeping where `alternation` spins. The kernel puts me to sleep only if the
 * turn is still the one that I saw, so no wake-up is lost.
 *
 * Wrong in the same way: the turn also goes to a process that does not want it. */
#include <ipclab/mutex.h>

struct futex_alternation {
    lab_word turn;
};

static void init(void *shared)
{
    struct futex_alternation *lock = shared;

    lab_word_init(&lock->turn, 1 % lab_procs(), "turn");
}

static void enter(void *shared, int me)
{
    struct futex_alternation *lock = shared;
    int turn;

    while ((turn = lab_load(&lock->turn)) != me) /* whether or not its holder is interested */
        lab_futex_wait(&lock->turn, turn);
}

static void leave(void *shared, int me)
{
    struct futex_alternation *lock = shared;

    (void)me;
    lab_store(&lock->turn, (me + 1) % lab_procs());
    lab_futex_wake(&lock->turn, LAB_EVERYONE); /* a futex cannot wake a chosen sleeper */
}

LAB_MUTEX_SOLUTION = {
    .name = "futex-alternation",
    .summary = "strict turns, asleep while waiting",
    .breaks = {"progress", "no-starvation"},
    .shared_size = sizeof(struct futex_alternation),
    .init = init,
    .enter = enter,
    .leave = leave,
};
