/* What the three kinds of System V object have in common. */
#ifndef PROGRAMS_KERNEL_SYSTEM_V_H
#define PROGRAMS_KERNEL_SYSTEM_V_H

#include "programs/kernel/resource.h"

/* An id is a resource's number plus this, so that it is unlike the program's other numbers. */
enum {
    FIRST_ID = 32768
};

/* As shmget and its kin. NULL after call_fail. */
struct resource *system_v_get(enum resource_kind kind, long key, long flags, bool *made);

static inline long system_v_id(const struct resource *resource)
{
    return FIRST_ID + resource_number(resource);
}

/* NULL if there is no such object. */
struct resource *system_v_find(enum resource_kind kind, long id);

/* The same for a call's first argument, but NULL comes after call_fail. */
struct resource *system_v_use(struct thread *thread, enum resource_kind kind);

/* For `arrive`: a call that waits for an object which then goes gets EIDRM, and not EINVAL. */
void system_v_note_existence(struct thread *thread);

long system_v_remove(struct resource *resource);

#endif
