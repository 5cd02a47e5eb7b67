/* Joins two ideas: flags to notice a clash, and a turn to settle it.
 *
 * Wrong: the holder of the turn walks in without asking again. Its rival may have found no clash,
 * and be inside already. */
#include <ipclab/parts/scan.h>

struct interest_turn {
    lab_word want[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct interest_turn *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, 0, "turn");
}

static void enter(void *shared, int me)
{
    struct interest_turn *lock = shared;

    lab_store(&lock->want[me], true);
    if (lab_someone_has(lock->want, true, me)) {
        while (lab_load(&lock->turn) != me) /* my turn does not mean that the section is empty */
            lab_pause();
    }
}

static void leave(void *shared, int me)
{
    struct interest_turn *lock = shared;

    lab_store(&lock->turn, (me + 1) % lab_procs());
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "interest-turn",
    .summary = "on a clash, wait for my turn",
    .breaks = {"mutual-exclusion", "progress", "no-starvation"},
    .shared_size = sizeof(struct interest_turn),
    .init = init,
    .enter = enter,
    .leave = leave,
};
