/* De Bruijn's change to Knuth's lock ("Additional comments on a problem in concurrent programming
 * control", 1967).
 *
 * The turn moves one place at a time, and never away from a process that is waiting. That one is
 * overtaken at most N(N-1)/2 times. */
#include <ipclab/parts/claim.h>

static void enter(void *shared, int me)
{
    struct lab_ring *lock = shared;

    lab_claim(lock, me);
}

static void leave(void *shared, int me)
{
    struct lab_ring *lock = shared;
    const int turn = lab_load(&lock->turn);

    if (turn == me || lab_load(&lock->flag[turn]) == LAB_PASSIVE)
        lab_store(&lock->turn, (turn + 1) % lab_procs());
    lab_store(&lock->flag[me], LAB_PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "de-bruijn",
    .summary = "Knuth's lock, with a quadratic wait",
    .shared_size = sizeof(struct lab_ring),
    .init = lab_ring_init,
    .enter = enter,
    .leave = leave,
};
