/* Two classes of process, each with a bakery queue of its own. The heads of the two queues then
 * meet in Peterson's tie-breaker, where the players are the classes. */
#ifndef IPCLAB_PARTS_PRIORITY_H
#define IPCLAB_PARTS_PRIORITY_H

#include <ipclab/parts/bakery.h>

enum lab_class {
    LAB_LOW,
    LAB_HIGH,
};

struct lab_classes {
    lab_word choosing[LAB_MAX_PROCS];
    lab_word number[LAB_MAX_PROCS];
    lab_word want[2];
    lab_word last;
};

static inline void lab_classes_init(void *shared)
{
    struct lab_classes *lock = shared;

    for (int i = 0; i < lab_procs(); i++) {
        lab_word_init(&lock->choosing[i], false, "choosing[%d]", i);
        lab_word_init(&lock->number[i], 0, "number[%d]", i);
    }
    lab_word_init(&lock->want[LAB_LOW], false, "want[low]");
    lab_word_init(&lock->want[LAB_HIGH], false, "want[high]");
    lab_word_init(&lock->last, LAB_LOW, "last");
    lab_word_label(&lock->last, LAB_LOW, "low");
    lab_word_label(&lock->last, LAB_HIGH, "high");
}

static inline enum lab_class lab_class_of(int process)
{
    return process < lab_priority_procs() ? LAB_HIGH : LAB_LOW;
}

static inline bool lab_is_classmate(int other, int me)
{
    return other != me && lab_class_of(other) == lab_class_of(me);
}

/* The bakery's entry, among my own class only. */
static inline void lab_queue_in_class(struct lab_classes *lock, int me)
{
    int mine = 1;

    lab_store(&lock->choosing[me], true);
    for (int other = 0; other < lab_procs(); other++) {
        if (!lab_is_classmate(other, me))
            continue;
        const int theirs = lab_load(&lock->number[other]);
        if (theirs >= mine)
            mine = theirs + 1;
    }
    lab_store(&lock->number[me], mine);
    lab_ticket_taken();
    lab_store(&lock->choosing[me], false);

    for (int other = 0; other < lab_procs(); other++) {
        if (!lab_is_classmate(other, me))
            continue;
        while (lab_load(&lock->choosing[other]))
            lab_pause();
        while (lab_is_ahead(lab_load(&lock->number[other]), other, mine, me))
            lab_pause();
    }
}

/* Peterson's entry, on behalf of my class. I must be the head of its queue. */
static inline void lab_play_for_class(struct lab_classes *lock, int me)
{
    const int ours = (int)lab_class_of(me);

    lab_store(&lock->want[ours], true);
    lab_store(&lock->last, ours);
    while (lab_load(&lock->last) == ours && lab_load(&lock->want[1 - ours]))
        lab_pause();
}

#endif
