/* What a test and faulty-lab share: a small file, named by $LAB_FAULT, that both map. */
#ifndef TESTS_FAULTS_FAULT_H
#define TESTS_FAULTS_FAULT_H

#include <stdatomic.h>
#include <stdint.h>

enum call {
    CALL_SHM_OPEN,
    CALL_POSIX_FALLOCATE,
    CALL_MMAP,
    CALL_SEM_OPEN,
    CALL_FORK,
    CALL_WRITE,
    CALL_ALLOCATION,
    CALL_COUNT,
};

enum {
    MAX_PLACES = 1 << 13
};

/* A place is a chain of callers. The first few visits to each are chances, and one chance fails. */
struct fault {
    enum call call;
    int visits; /* how many to each place are chances */
    int chance; /* which of that call's fails, from 1; with 0 none does, and every call's are
                   counted */

    atomic_int chances[CALL_COUNT]; /* so far, in all processes */
    struct place {
        _Atomic uintptr_t callers; /* a hash; 0 if the entry is free */
        atomic_int visits;
    } places[MAX_PLACES];
};

#endif
