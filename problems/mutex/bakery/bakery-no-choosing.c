/* A second try at the bakery: of two equal numbers, the lower id goes first.
 *
 * Wrong: a process that has picked its number but not yet stored it still shows 0. I pass it and
 * enter; then it stores a number equal to mine, wins the tie, and enters too. */
#include <ipclab/parts/bakery.h>

struct bakery_no_choosing {
    lab_word number[LAB_MAX_PROCS];
};

static void init(void *shared)
{
    struct bakery_no_choosing *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->number[i], 0, "number[%d]", i);
}

static void enter(void *shared, int me)
{
    struct bakery_no_choosing *lock = shared;
    const int mine = lab_draw(lock->number, me);

    lab_doorway_done();
    for (int other = 0; other < lab_procs(); other++) {
        if (other == me)
            continue;
        /* A 0 may also mean that the other is halfway through drawing. */
        while (lab_is_ahead(lab_load(&lock->number[other]), other, mine, me))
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
