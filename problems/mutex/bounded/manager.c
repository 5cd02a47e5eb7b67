/* A manager, which is one more process, goes round the clients and lets in each one that asks.
 *
 * Clients never compete for a word, so there is no tie to break. The price is a process that spins
 * even when nobody wants the lock. */
#include <ipclab/mutex.h>

enum {
    NOBODY = -1,
};

struct manager {
    lab_word want[LAB_MAX_PROCS];
    lab_word grant;
};

static void init(void *shared)
{
    struct manager *lock = shared;

    for (int i = 0; i < lab_procs(); i++)
        lab_word_init(&lock->want[i], false, "want[%d]", i);
    lab_word_init(&lock->grant, NOBODY, "grant");
    lab_word_label(&lock->grant, NOBODY, "nobody");
}

/* The manager calls this over and over. */
static void sweep(void *shared)
{
    struct manager *lock = shared;

    for (int client = 0; client < lab_procs(); client++) {
        if (lab_load(&lock->want[client])) {
            lab_store(&lock->grant, client);
            while (lab_load(&lock->grant) != NOBODY)
                lab_pause();
        }
    }
    lab_pause();
}

static void enter(void *shared, int me)
{
    struct manager *lock = shared;

    lab_store(&lock->want[me], true);
    while (lab_load(&lock->grant) != me)
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct manager *lock = shared;

    lab_store(&lock->want[me], false);
    lab_store(&lock->grant, NOBODY);
}

LAB_MUTEX_SOLUTION = {
    .name = "manager",
    .summary = "one more process grants entry to each in turn",
    .shared_size = sizeof(struct manager),
    .init = init,
    .enter = enter,
    .leave = leave,
    .server = sweep,
};
