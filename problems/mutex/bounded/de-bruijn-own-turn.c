/* De Bruijn's lock with an easy slip: the turn goes to my neighbour, where it should go to its
 * holder's.
 *
 * It still excludes, but the turn can now jump over a waiting process. With five processes, one is
 * overtaken more often than de Bruijn's bound allows. */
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
        lab_store(&lock->turn, (me + 1) % lab_procs()); /* de Bruijn has turn + 1 */
    lab_store(&lock->flag[me], LAB_PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "de-bruijn-own-turn",
    .summary = "de Bruijn's lock, miscopied: the bound is lost",
    .shared_size = sizeof(struct lab_ring),
    .init = lab_ring_init,
    .enter = enter,
    .leave = leave,
};
