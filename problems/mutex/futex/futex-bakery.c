/* Lamport's bakery, sleeping where `bakery` spins.
 *
 * Each wait depends on one word, which serves as its futex. The word's owner wakes all its sleepers
 * after any store that can end their wait. */
#include <ipclab/mutex.h>

struct futex_bakery {
    lab_word choosing[LAB_MAX_PROCS];
    lab_word number[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct futex_bakery *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->choosing[i], false, "choosing[%d]", i);
        lab_word_init(&lock->number[i], 0, "number[%d]", i);
    }
}

/* Takes and returns a number above all that I see. Two who draw at once may get the same one. */
static int draw(struct futex_bakery *lock, int me)
{
    int highest = 0;

    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        const int theirs = lab_load(&lock->number[other]);
        if (theirs > highest)
            highest = theirs;
    }
    lab_store(&lock->number[me], highest + 1);
    return highest + 1;
}

/* The number 0 means no ticket. Of two equal numbers, the lower id goes first. */
static bool is_ahead(int theirs, int other, int mine, int me)
{
    return theirs != 0 && (theirs < mine || (theirs == mine && other < me));
}

static void enter(void *shared, int me)
{
    struct futex_bakery *lock = shared;

    lab_store(&lock->choosing[me], true);
    const int mine = draw(lock, me);
    lab_store(&lock->choosing[me], false);
    lab_doorway_done();
    lab_futex_wake(&lock->choosing[me], LAB_EVERYONE);

    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        while (lab_load(&lock->choosing[other]))
            lab_futex_wait(&lock->choosing[other], true);

        int theirs = lab_load(&lock->number[other]);
        while (is_ahead(theirs, other, mine, me)) {
            lab_futex_wait(&lock->number[other], theirs);
            theirs = lab_load(&lock->number[other]);
        }
    }
}

static void leave(void *shared, int me)
{
    struct futex_bakery *lock = shared;

    lab_store(&lock->number[me], 0);
    lab_futex_wake(&lock->number[me], LAB_EVERYONE);
}

LAB_MUTEX_SOLUTION = {
    .name = "futex-bakery",
    .summary = "the bakery, asleep while waiting",
    .shared_size = sizeof(struct futex_bakery),
    .init = init,
    .enter = enter,
    .leave = leave,
};
