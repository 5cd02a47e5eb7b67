/* A mutex, as a condition wait needs it. `argument` says which argument points to it. */
#ifndef PROGRAMS_KERNEL_MUTEX_H
#define PROGRAMS_KERNEL_MUTEX_H

#include "programs/kernel/object.h"

bool mutex_is_ready(const struct thread *thread, int argument);

/* These return 0 or an error number; or call_stay. */
long mutex_lock(struct thread *thread, int argument, int variant, int choice);
long mutex_unlock(struct thread *thread, int argument, int choice);

#endif
