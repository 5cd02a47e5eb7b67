/* Dekker's lock stretched to any number of processes, by passing the turn round a ring.
 *
 * Wrong from three on: the turn can go to a process that is not interested. Two others that clash
 * then both step back, and wait for a turn that nobody passes on. */
#include <ipclab/mutex.h>

struct dekker_n {
    lab_word want[LAB_MAX_PROCS];
    lab_word turn;
};

static void init(void *shared)
{
    struct dekker_n *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->turn, 0, "turn");
}

/* Each read is a step of its own, so a flag may change once the scan has passed it. */
static bool someone_wants(struct dekker_n *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (other != me && lab_load(&lock->want[other]))
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct dekker_n *lock = shared;

    lab_store(&lock->want[me], true);
    while (someone_wants(lock, me)) {
        if (lab_load(&lock->turn) != me) {
            lab_store(&lock->want[me], false);
            while (lab_load(&lock->turn) != me)
                lab_pause();
            lab_store(&lock->want[me], true);
        } else {
            lab_pause();
        }
    }
}

static void leave(void *shared, int me)
{
    struct dekker_n *lock = shared;

    lab_store(&lock->turn, (me + 1) % lab_procs()); /* who may never come */
    lab_store(&lock->want[me], false);
}

LAB_MUTEX_SOLUTION = {
    .name = "dekker-n",
    .summary = "Dekker's lock with the turn passed round a ring",
    .breaks = {"progress", "no-starvation"},
    .shared_size = sizeof(struct dekker_n),
    .init = init,
    .enter = enter,
    .leave = leave,
};
