/* Eisenberg and McGuire's lock ("Further comments on Dijkstra's concurrent programming control
 * problem", 1972).
 *
 * Whoever leaves hands the turn to the next in the ring that is waiting, and nobody enters ahead of
 * that one. A process is overtaken at most N - 1 times. */
#include <ipclab/parts/claim.h>

static bool may_take_turn(struct lab_ring *lock, int me)
{
    const int turn = lab_load(&lock->turn);

    return turn == me || lab_load(&lock->flag[turn]) == LAB_PASSIVE;
}

static void enter(void *shared, int me)
{
    struct lab_ring *lock = shared;

    lab_claim(lock, me);
    while (!may_take_turn(lock, me)) {
        lab_pause();
        lab_claim(lock, me);
    }
    lab_store(&lock->turn, me);
}

static void leave(void *shared, int me)
{
    struct lab_ring *lock = shared;
    int next = (me + 1) % lab_procs();

    while (next != me && lab_load(&lock->flag[next]) == LAB_PASSIVE)
        next = (next + 1) % lab_procs();
    lab_store(&lock->turn, next);
    lab_store(&lock->flag[me], LAB_PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "eisenberg-mcguire",
    .summary = "Knuth's lock, with a linear wait",
    .shared_size = sizeof(struct lab_ring),
    .init = lab_ring_init,
    .enter = enter,
    .leave = leave,
};
