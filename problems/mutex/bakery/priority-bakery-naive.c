/* Tries to favour one class of processes: each class queues in a bakery of its own, and the two
 * heads meet in Peterson's tie-breaker.
 *
 * It excludes, but gives no priority: whoever leaves lowers the flag of its whole class. That lets
 * an ordinary process in, though priority ones are queuing. */
#include <ipclab/parts/priority.h>

static void enter(void *shared, int me)
{
    struct lab_classes *lock = shared;

    lab_queue_in_class(lock, me);
    lab_play_for_class(lock, me);
}

static void leave(void *shared, int me)
{
    struct lab_classes *lock = shared;

    lab_store(&lock->want[lab_class_of(me)], false); /* even if a classmate is waiting */
    lab_store(&lock->number[me], 0);
}

LAB_MUTEX_SOLUTION = {
    .name = "priority-bakery-naive",
    .summary = "a queue for each class, but no real priority",
    .sizes = "procs=2..64",
    .breaks = {"priority-respected"},
    .shared_size = sizeof(struct lab_classes),
    .init = lab_classes_init,
    .enter = enter,
    .leave = leave,
    .has_priorities = true,
};
