/* The real POSIX objects behind a table of objects. lab_call, in <ipclab/seam.h>, uses them. */
#ifndef SHM_PRIMITIVES_H
#define SHM_PRIMITIVES_H

#include "shm/objects.h"

/* Give each word its value, and create each named semaphore and process-shared pthread object. */
bool primitives_create(struct objects *objects, struct error *error);

/* Leaves the pthread objects undestroyed: destroying one that a dead process waited on blocks. */
void primitives_release(struct objects *objects);

/* Operations have no way to return a failure to a solution, so this process's first is kept here.
 */
extern struct error primitives_failure;

/* A word's or a semaphore's value at this moment, or a dispenser's next ticket. It never blocks. */
int primitives_peek(const struct objects *objects, int index);

#endif
