/* A bakery for each of two classes, in which the priority class keeps the section for as long as it
 * has a queue.
 *
 * If a priority process holds a ticket when another leaves, it inherits the raised flag, and no
 * ordinary process enters before it. The price is that priority processes can starve the rest. A
 * check of bounded rounds hides that; a run shows it, in each class's waiting time. */
#include <ipclab/parts/priority.h>

static bool classmate_is_queuing(struct lab_classes *lock, int me)
{
    for (int other = 0; other < lab_procs(); other++)
        if (lab_is_classmate(other, me) && lab_load(&lock->number[other]) > 0)
            return true;
    return false;
}

static void enter(void *shared, int me)
{
    struct lab_classes *lock = shared;

    lab_queue_in_class(lock, me);
    if (lab_class_of(me) == LAB_LOW || !lab_load(&lock->want[LAB_HIGH]))
        lab_play_for_class(lock, me);
}

static void leave(void *shared, int me)
{
    struct lab_classes *lock = shared;

    if (lab_class_of(me) == LAB_LOW || !classmate_is_queuing(lock, me))
        lab_store(&lock->want[lab_class_of(me)], false);
    lab_store(&lock->number[me], 0);
}

LAB_MUTEX_SOLUTION = {
    .name = "priority-bakery",
    .summary = "priority processes hand the lock to each other",
    .sizes = "procs=2..64",
    .shared_size = sizeof(struct lab_classes),
    .init = lab_classes_init,
    .enter = enter,
    .leave = leave,
    .has_priorities = true,
};
