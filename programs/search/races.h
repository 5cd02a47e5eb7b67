/* Data races: two threads that both stand at an access to the same memory. */
#ifndef PROGRAMS_SEARCH_RACES_H
#define PROGRAMS_SEARCH_RACES_H

#include "base/json.h"
#include "programs/kernel/kernel.h"

/* Forget all races. Those on the variables in `atomic`, which may be NULL, will not count. */
void races_reset(const char *atomic);

/* A thread that races with this one in the state that is loaded, or NULL. */
const struct thread *race_partner(const struct thread *thread);

/* One entry for each object that any race was seen on, as a report has them. */
json_t *races_seen(void);

#endif
