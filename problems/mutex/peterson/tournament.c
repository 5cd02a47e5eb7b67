/* A knock-out tournament (after Peterson and Fischer, 1977), each match of which is Peterson's lock
 * for two. The winner of the final enters.
 *
 * The tree is numbered like a heap. Match 1 is the final, and the players of match m come from
 * places 2m and 2m + 1. A player with no opponent wins at once. */
#include <ipclab/mutex.h>

struct match {
    lab_word want[2];
    lab_word last;
};

struct tournament {
    struct match match[LAB_MAX_PROCS]; /* there is no match 0 */
};

static int rounds(void)
{
    int count = 0;

    while (1 << count < lab_procs())
        count++;
    return count;
}

static int place_in(int round, int me)
{
    return ((1 << rounds()) + me) >> round;
}

static void init(void *shared)
{
    struct tournament *lock = shared;

    for (int m = 1; m < 1 << rounds(); m++) {
        for (int side = 0; side < 2; side++)
            lab_word_init(&lock->match[m].want[side], false, "want[%d][%d]", m, side);
        lab_word_init(&lock->match[m].last, 0, "last[%d]", m);
    }
}

static void win(struct match *match, int side)
{
    lab_store(&match->want[side], true);
    lab_store(&match->last, side);
    while (lab_load(&match->last) == side && lab_load(&match->want[1 - side]))
        lab_pause();
}

static void enter(void *shared, int me)
{
    struct tournament *lock = shared;

    for (int round = 0; round < rounds(); round++) {
        const int place = place_in(round, me);
        win(&lock->match[place / 2], place % 2);
    }
}

static void leave(void *shared, int me)
{
    struct tournament *lock = shared;

    /* From the final down: otherwise my successor could reach a flag that I have yet to lower. */
    for (int round = rounds() - 1; round >= 0; round--) {
        const int place = place_in(round, me);
        lab_store(&lock->match[place / 2].want[place % 2], false);
    }
}

LAB_MUTEX_SOLUTION = {
    .name = "tournament",
    .summary = "a knock-out tree of two-process locks",
    .shared_size = sizeof(struct tournament),
    .init = init,
    .enter = enter,
    .leave = leave,
};
