/* Locks that are not written on the lab's operations. They can be measured, but not checked. */
#ifndef PROBLEMS_MUTEX_BENCH_PEERS_H
#define PROBLEMS_MUTEX_BENCH_PEERS_H

#include <ipclab/mutex.h>

/* Ends with a NULL name. One that this build lacks has a name, and no functions. */
extern const struct lab_mutex_solution peers[];

#endif
