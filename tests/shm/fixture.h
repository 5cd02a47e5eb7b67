/* One shared object of each kind, made anew for each test. */
#ifndef TESTS_SHM_FIXTURE_H
#define TESTS_SHM_FIXTURE_H

#include "shm/primitives.h"

#include <ipclab/lab.h>

enum {
    PROCS = 4,
    ROUNDS = 2000,
    TOTAL = PROCS * ROUNDS,
    TICKETS = 5,
    MUTEX_KINDS = LAB_MUTEX_ROBUST + 1,
};

extern struct shared {
    lab_word word, count, begun;
    lab_word drawn[TICKETS];
    lab_dispenser dispenser;
    lab_sem one, none, nearly_full;
    lab_mutex mutexes[MUTEX_KINDS];
    lab_cond cond;
    lab_rwlock rwlocks[2];
} * s;

extern lab_mutex *mutex; /* the one under test */
extern lab_rwlock *rwlock;
extern struct objects objects;

void set_up(void);
void tear_down(void);

#endif
