/* Lamport's bakery, for a processor with store buffers (--memory=tso).
 *
 * There a load can overtake my earlier stores. The entry turns from storing to loading twice, and
 * needs a fence at each turn. */
#include <ipclab/mutex.h>

struct bakery_fenced {
    lab_word choosing[LAB_MAX_PROCS];
    lab_word number[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct bakery_fenced *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->choosing[i], false, "choosing[%d]", i);
        lab_word_init(&lock->number[i], 0, "number[%d]", i);
    }
}

/* Takes and returns a number above all that I see. Two who draw at once may get the same one. */
static int draw(struct bakery_fenced *lock, int me)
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
    struct bakery_fenced *lock = shared;

    lab_store(&lock->choosing[me], true);
    lab_fence(); /* all can see that I am choosing, before I read their numbers */
    const int mine = draw(lock, me);
    lab_store(&lock->choosing[me], false);
    lab_fence(); /* all can see my number, before I compare it with theirs */
    lab_doorway_done();

    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        while (lab_load(&lock->choosing[other]))
            lab_pause();
        while (is_ahead(lab_load(&lock->number[other]), other, mine, me))
            lab_pause();
    }
}

static void leave(void *shared, int me)
{
    struct bakery_fenced *lock = shared;

    lab_store(&lock->number[me], 0);
}

LAB_MUTEX_SOLUTION = {
    .name = "bakery-fenced",
    .summary = "the bakery with the two fences that TSO needs",
    .shared_size = sizeof(struct bakery_fenced),
    .init = init,
    .enter = enter,
    .leave = leave,
};
