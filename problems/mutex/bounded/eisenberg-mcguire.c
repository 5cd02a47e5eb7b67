/* Eisenberg and McGuire's lock ("Further comments on Dijkstra's concurrent programming control
 * problem", 1972).
 *
 * Whoever leaves hands the turn to the next in the ring that is waiting, and nobody enters ahead of
 * that one. A process is overtaken at most N - 1 times. */
#include <ipclab/mutex.h>

enum {
    PASSIVE,
    REQUESTING,
    CLAIMING,
};

/* The processes stand in a ring, and rank by their distance from `turn`. */
struct eisenberg_mcguire {
    lab_word flag[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct eisenberg_mcguire *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->flag[i], PASSIVE, "flag[%d]", i);
        lab_word_label(&lock->flag[i], PASSIVE, "passive");
        lab_word_label(&lock->flag[i], REQUESTING, "requesting");
        lab_word_label(&lock->flag[i], CLAIMING, "claiming");
    }
    lab_word_init(&lock->turn, 0, "turn");
}

/* True if I am the only one claiming, which alone gives mutual exclusion. */
static bool claim(struct eisenberg_mcguire *lock, int me)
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

static bool may_take_turn(struct eisenberg_mcguire *lock, int me)
{
    const int turn = lab_load(&lock->turn);

    return turn == me || lab_load(&lock->flag[turn]) == PASSIVE;
}

static void enter(void *shared, int me)
{
    struct eisenberg_mcguire *lock = shared;

    while (!claim(lock, me) || !may_take_turn(lock, me))
        lab_pause();
    lab_store(&lock->turn, me);
}

static void leave(void *shared, int me)
{
    struct eisenberg_mcguire *lock = shared;
    int next = (me + 1) % lab_procs();

    while (next != me && lab_load(&lock->flag[next]) == PASSIVE)
        next = (next + 1) % lab_procs();
    lab_store(&lock->turn, next);
    lab_store(&lock->flag[me], PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "eisenberg-mcguire",
    .summary = "Knuth's lock, with a linear wait",
    .shared_size = sizeof(struct eisenberg_mcguire),
    .init = init,
    .enter = enter,
    .leave = leave,
};
