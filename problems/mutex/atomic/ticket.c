/* The ticket lock (see Mellor-Crummey and Scott, "Algorithms for scalable synchronization on
 * shared-memory multiprocessors", 1991): a bakery in which drawing a number is one atomic step.
 *
 * At most N tickets are out at once, so they can count modulo N. First come, first served, even
 * when the next in line is not running: everyone then waits for it. */
#include <ipclab/mutex.h>

struct ticket {
    lab_dispenser next;
    lab_word serving;
};

struct own {
    int ticket;
};

static void init(void *shared)
{
    struct ticket *lock = shared;

    lab_dispenser_init(&lock->next, lab_procs(), "next");
    lab_word_init(&lock->serving, 0, "serving");
}

static void enter(void *shared, int me)
{
    struct ticket *lock = shared;
    struct own *own = lab_own();

    (void)me;
    own->ticket = lab_take_ticket(&lock->next);
    lab_doorway_done();
    while (lab_load(&lock->serving) != own->ticket)
        lab_pause();
}

static void leave(void *shared, int me)
{
    struct ticket *lock = shared;
    struct own *own = lab_own();

    (void)me;
    lab_store(&lock->serving, (own->ticket + 1) % lab_procs());
    own->ticket = 0;
}

LAB_MUTEX_SOLUTION = {
    .name = "ticket",
    .summary = "take a ticket atomically; wait to be served",
    .shared_size = sizeof(struct ticket),
    .own_size = sizeof(struct own),
    .init = init,
    .enter = enter,
    .leave = leave,
};
