/* Knuth's lock, the first for any number of processes in which nobody starves ("Additional comments
 * on a problem in concurrent programming control", 1966).
 *
 * Whoever leaves hands the turn to its neighbour in the ring. A waiting process is overtaken at
 * most 2^(N-1) - 1 times. */
#include <ipclab/parts/claim.h>

static void enter(void *shared, int me)
{
    struct lab_ring *lock = shared;

    lab_claim(lock, me);
    lab_store(&lock->turn, me);
}

static void leave(void *shared, int me)
{
    struct lab_ring *lock = shared;

    lab_store(&lock->turn, (me + 1) % lab_procs());
    lab_store(&lock->flag[me], LAB_PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "knuth",
    .summary = "the first lock for N in which nobody starves",
    .shared_size = sizeof(struct lab_ring),
    .init = lab_ring_init,
    .enter = enter,
    .leave = leave,
};
