/* The filter lock, Peterson's for any number of processes ("Myths about the mutual exclusion
 * problem", 1981).
 *
 * Each of N - 1 levels holds back the last to reach it, so only one gets past them all. Nobody
 * starves, yet from three processes on a slow one can be overtaken any number of times. */
#include <ipclab/mutex.h>

enum {
    OUTSIDE = -1,
};

struct filter {
    lab_word level[LAB_MAX_PROCS];    /* of each process */
    lab_word last[LAB_MAX_PROCS - 1]; /* to reach each level */
};

static void init(void *shared)
{
    struct filter *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->level[i], OUTSIDE, "level[%d]", i);
        lab_word_label(&lock->level[i], OUTSIDE, "outside");
    }
    for (int level = 0; level < lab_procs() - 1; level++)
        lab_word_init(&lock->last[level], 0, "last[%d]", level);
}

static void enter(void *shared, int me)
{
    struct filter *lock = shared;

    for (int level = 0; level < lab_procs() - 1; level++) {
        lab_store(&lock->level[me], level);
        lab_store(&lock->last[level], me);
        for (int other = 0; other < lab_procs(); other++) {
            if (other == me)
                continue;
            if (lab_load(&lock->last[level]) != me)
                break;
            while (lab_load(&lock->level[other]) >= level && lab_load(&lock->last[level]) == me)
                lab_pause();
        }
    }
}

static void leave(void *shared, int me)
{
    struct filter *lock = shared;

    lab_store(&lock->level[me], OUTSIDE);
}

LAB_MUTEX_SOLUTION = {
    .name = "filter",
    .summary = "N - 1 levels, each holding one process back",
    .shared_size = sizeof(struct filter),
    .init = init,
    .enter = enter,
    .leave = leave,
};
