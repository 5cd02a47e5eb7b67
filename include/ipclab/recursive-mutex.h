/* A mutex that its holder may lock again. Each worker, numbered from 0, repeats: lock, `depth`
 * times; critical section; unlock, as often. It is inside from the return of its first lock until
 * it calls its last unlock. */
#ifndef IPCLAB_RECURSIVE_MUTEX_H
#define IPCLAB_RECURSIVE_MUTEX_H

#include <ipclab/lab.h>

#define LAB_MAX_PROCS 64

struct lab_recursive_mutex_solution {
    LAB_COMMON_FIELDS;
    void (*lock)(void *shared, int me);
    int (*unlock)(void *shared, int me); /* returns 0, or EPERM to refuse one who is no holder */
};

#define LAB_RECURSIVE_MUTEX_SOLUTION LAB_SOLUTION("recursive-mutex", lab_recursive_mutex_solution)

/* --procs: how many workers there are. */
LAB_INLINE int lab_procs(void)
{
    return lab_sizes[0];
}

#endif
