/* Knuth's lock, the first for any number of processes in which nobody starves ("Additional comments
 * on a problem in concurrent programming control", 1966).
 *
 * Whoever leaves hands the turn to its neighbour in the ring. A waiting process is overtaken at
 * most 2^(N-1) - 1 times. */
#include <ipclab/mutex.h>

enum {
    PASSIVE,
    REQUESTING,
    CLAIMING,
};

/* The processes stand in a ring, and rank by their distance from `turn`. */
struct knuth {
    lab_word flag[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct knuth *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->flag[i], PASSIVE, "flag[%d]", i);
        lab_word_label(&lock->flag[i], PASSIVE, "passive");
        lab_word_label(&lock->flag[i], REQUESTING, "requesting");
        lab_word_label(&lock->flag[i], CLAIMING, "claiming");
    }
    lab_word_init(&lock->turn, 0, "turn");
}

/* True if I am the only one claiming, which alone gives mutual exclusion. */
static bool claim(struct knuth *lock, int me)
{
    lab_store(&lock->flag[me], REQUESTING);

    /* Walk from the turn round to me, and start again on meeting anyone who is not passive. */
    int ahead = lab_load(&lock->turn);
    while (ahead != me) {
        if (lab_load(&lock->flag[ahead]) != PASSIVE) {
            lab_pause();
            ahead = lab_load(&lock->turn);
        } else {
            ahead = (ahead + 1) % lab_procs();
        }
    }

    /* Someone may have woken up behind the walk, and have come this far too. */
    lab_store(&lock->flag[me], CLAIMING);
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->flag[other]) == CLAIMING)
            return false;
    return true;
}

static void enter(void *shared, int me)
{
    struct knuth *lock = shared;

    while (!claim(lock, me))
        lab_pause();
    lab_store(&lock->turn, me);
}

static void leave(void *shared, int me)
{
    struct knuth *lock = shared;

    lab_store(&lock->turn, (me + 1) % lab_procs());
    lab_store(&lock->flag[me], PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "knuth",
    .summary = "the first lock for N in which nobody starves",
    .shared_size = sizeof(struct knuth),
    .init = init,
    .enter = enter,
    .leave = leave,
};
