/* A first try at the bakery: draw a number above all the others, and wait for the lower ones.
 *
 * Wrong: two that draw at once get the same number. Neither is lower, so both enter. */
#include <ipclab/mutex.h>

struct bakery_no_tiebreak {
    lab_word number[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct bakery_no_tiebreak *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->number[i], 0, "number[%d]", i);
}

/* Takes and returns a number above all that I see. Two who draw at once may get the same one. */
static int draw(struct bakery_no_tiebreak *lock, int me)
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

static bool is_lower(int theirs, int mine)
{
    return theirs != 0 && theirs < mine; /* a tie stops nobody */
}

static void enter(void *shared, int me)
{
    struct bakery_no_tiebreak *lock = shared;
    const int mine = draw(lock, me);

    lab_doorway_done();
    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        while (is_lower(lab_load(&lock->number[other]), mine))
            lab_pause();
    }
}

static void leave(void *shared, int me)
{
    struct bakery_no_tiebreak *lock = shared;

    lab_store(&lock->number[me], 0);
}

LAB_MUTEX_SOLUTION = {
    .name = "bakery-no-tiebreak",
    .summary = "the bakery, with equal numbers left unsettled",
    .breaks = {"mutual-exclusion"},
    .shared_size = sizeof(struct bakery_no_tiebreak),
    .init = init,
    .enter = enter,
    .leave = leave,
};
