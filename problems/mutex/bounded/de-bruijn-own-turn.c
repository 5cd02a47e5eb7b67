/* De Bruijn's lock with an easy slip: the turn goes to my neighbour, where it should go to its
 * holder's.
 *
 * It still excludes, but the turn can now jump over a waiting process. With five processes, one is
 * overtaken more often than de Bruijn's bound allows. */
#include <ipclab/mutex.h>

enum {
    PASSIVE,
    REQUESTING,
    CLAIMING,
};

/* The processes stand in a ring, and rank by their distance from `turn`. */
struct de_bruijn_own_turn {
    lab_word flag[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct de_bruijn_own_turn *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->flag[i], PASSIVE, "flag[%d]", i);
        lab_word_label(&lock->flag[i], PASSIVE, "passive");
        lab_word_label(&lock->flag[i], REQUESTING, "requesting");
        lab_word_label(&lock->flag[i], CLAIMING, "claiming");
    }
    lab_word_init(&lock->turn, 0, "turn");
}

/* True if I am the only one claiming, which alone gives mutual exclusion. */
static bool claim(struct de_bruijn_own_turn *lock, int me)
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
    struct de_bruijn_own_turn *lock = shared;

    while (!claim(lock, me))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct de_bruijn_own_turn *lock = shared;
    const int turn = lab_load(&lock->turn);

    if (turn == me || lab_load(&lock->flag[turn]) == PASSIVE)
        lab_store(&lock->turn, (me + 1) % lab_procs()); /* de Bruijn has turn + 1 */
    lab_store(&lock->flag[me], PASSIVE);
}

LAB_MUTEX_SOLUTION = {
    .name = "de-bruijn-own-turn",
    .summary = "de Bruijn's lock, miscopied: the bound is lost",
    .shared_size = sizeof(struct de_bruijn_own_turn),
    .init = init,
    .enter = enter,
    .leave = leave,
};
