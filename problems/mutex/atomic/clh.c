/* The queue lock of Craig (1993), and of Magnusson, Landin and Hagersten (1994).
 *
 * Put a busy node at the tail, and spin on the node that was there. My successor may still be
 * reading my node after I have left, so next time I use my predecessor's. N processes thus share N
 * + 1 nodes. */
#include <ipclab/mutex.h>

struct clh {
    lab_word busy[LAB_MAX_PROCS + 1];
    lab_word tail;
};

struct own {
    int node;
    int ahead; /* the node before mine, while I am in the queue */
};

static void init(void *shared)
{
    struct clh *lock = shared;

    for (int node = 0; node <= lab_procs(); node++)
        lab_word_init(&lock->busy[node], false, "busy[%d]", node);
    lab_word_init(&lock->tail, lab_procs(), "tail");
}

static void start(int me)
{
    struct own *own = lab_own();

    own->node = me;
}

static void enter(void *shared, int me)
{
    struct clh *lock = shared;
    struct own *own = lab_own();

    (void)me;
    lab_store(&lock->busy[own->node], true);
    own->ahead = lab_exchange(&lock->tail, own->node);
    lab_doorway_done();
    while (lab_load(&lock->busy[own->ahead]))
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct clh *lock = shared;
    struct own *own = lab_own();

    (void)me;
    lab_store(&lock->busy[own->node], false);
    *own = (struct own){.node = own->ahead};
}

LAB_MUTEX_SOLUTION = {
    .name = "clh",
    .summary = "an implicit queue; each spins on the one ahead",
    .shared_size = sizeof(struct clh),
    .own_size = sizeof(struct own),
    .init = init,
    .enter = enter,
    .leave = leave,
    .start = start,
};
