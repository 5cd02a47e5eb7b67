/* Joins two ideas: flags to notice a clash, and a turn to settle it.
 *
 * Wrong: the holder of the turn walks in without asking again. Its rival may have found no clash,
 * and be inside already. */
#include <ipclab/mutex.h>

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

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct interest_turn *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct interest_turn *lock = shared;

    lab_store(&lock->want[me], true);
    if (someone_wants(lock, me)) {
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
