/* A second try at the bakery: of two equal numbers, the lower id goes first.
 *
 * Wrong: a process that has picked its number but not yet stored it still shows 0. I pass it and
 * enter; then it stores a number equal to mine, wins the tie, and enters too. */
#include <ipclab/mutex.h>

struct bakery_no_choosing {
    lab_word number[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct bakery_no_choosing *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->number[i], 0, "number[%d]", i);
}

/* Takes and returns a number above all that I see. Two who draw at once may get the same one. */
static int draw(struct bakery_no_choosing *lock, int me)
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
    struct bakery_no_choosing *lock = shared;
    const int mine = draw(lock, me);

    lab_doorway_done();
    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        /* A 0 may also mean that the other is halfway through drawing. */
        while (is_ahead(lab_load(&lock->number[other]), other, mine, me))
            lab_pause();
    }
}

static void leave(void *shared, int me)
{
    struct bakery_no_choosing *lock = shared;

    lab_store(&lock->number[me], 0);
}

LAB_MUTEX_SOLUTION = {
    .name = "bakery-no-choosing",
    .summary = "the bakery, blind to a number being drawn",
    .breaks = {"mutual-exclusion"},
    .shared_size = sizeof(struct bakery_no_choosing),
    .init = init,
    .enter = enter,
    .leave = leave,
};
