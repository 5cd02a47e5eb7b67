/* The set of processes that are using a lock just now, as a bit mask.
 *
 * A word holds 16 members, so reading a small set is one step. A larger one is read word by word,
 * which is enough: whoever stays in, or stays out, for the whole of the read is seen so. */
#ifndef IPCLAB_PARTS_ACTIVE_SET_H
#define IPCLAB_PARTS_ACTIVE_SET_H

#include <ipclab/mutex.h>
#include <stdint.h>

enum {
    LAB_MEMBERS_PER_WORD = 16,
};

struct lab_active_set {
    lab_word bits[LAB_MAX_PROCS / LAB_MEMBERS_PER_WORD];
};

/* A private copy: bit i stands for process i. */
typedef uint64_t lab_members;

static inline void lab_active_set_init(struct lab_active_set *set)
{
    for (int i = 0; i * LAB_MEMBERS_PER_WORD < lab_procs(); i++)
        lab_word_init(&set->bits[i], 0, "active[%d]", i);
}

/* Only I change my bit, so adding sets it and subtracting clears it. */
static inline void lab_join_set(struct lab_active_set *set, int me)
{
    lab_fetch_add(&set->bits[me / LAB_MEMBERS_PER_WORD], 1 << (me % LAB_MEMBERS_PER_WORD));
}

static inline void lab_leave_set(struct lab_active_set *set, int me)
{
    lab_fetch_add(&set->bits[me / LAB_MEMBERS_PER_WORD], -(1 << (me % LAB_MEMBERS_PER_WORD)));
}

static inline lab_members lab_everyone_but(int me)
{
    return (UINT64_MAX >> (64 - lab_procs())) & ~(UINT64_C(1) << me);
}

/* Reads the set, and leaves me out. */
static inline lab_members lab_others_in_set(struct lab_active_set *set, int me)
{
    lab_members members = 0;

    for (int i = 0; i * LAB_MEMBERS_PER_WORD < lab_procs(); i++)
        members |= (lab_members)lab_load(&set->bits[i]) << (i * LAB_MEMBERS_PER_WORD);
    return members & lab_everyone_but(me);
}

static inline bool lab_is_member(lab_members members, int process)
{
    return (members >> process) & 1;
}

#endif
