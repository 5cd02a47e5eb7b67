/* Small random programs of threads and processes: as a list of operations, and as C. */
#ifndef TESTS_PROGRAMS_RANDOM_PROGRAM_H
#define TESTS_PROGRAMS_RANDOM_PROGRAM_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MOST_TASKS = 4,
    MOST_OPERATIONS = 32,
    SEMAPHORES = 2,
    RWLOCK = 2, /* the locks before it are mutexes; the first goes with the condition variable */
    LOCKS = 3,
    OWN_WORD = 2, /* each process has its own; the words before it are shared */
    WORDS = 3,
    HANDLED = 3, /* what the signal handler puts in the own word */
};

/* Those marked * see a number from 0 to 4. A task keeps the last, and a sum of all, to print. */
enum code {
    SEM_WAIT,
    SEM_TRY,   /* * */
    SEM_VALUE, /* * */
    SEM_POST,
    LOCK,
    READ_LOCK,
    TRY_LOCK, /* * */
    UNLOCK,   /* if it holds the lock */
    AWAIT,    /* on the condition variable, until word 0 is not 0 */
    WAKE_ONE,
    WAKE_ALL,
    LOAD, /* * */
    SPIN, /* until the word is not 0 */
    STORE,
    STORE_NEXT,  /* one more than the number last seen */
    ATOMIC_LOAD, /* * */
    ATOMIC_SWAP, /* * */
    PIPE_READ,   /* * */
    PIPE_WRITE,  /* * */
    PIPE_CLOSE,  /* its object is the end */
    NAP,
    PRINT,
    ASSERT, /* that the number last seen is not the value */
    EXIT,   /* the whole process */

    /* The object of these is a task that this one makes. */
    START,
    JOIN,
    REAP,     /* * */
    TRY_REAP, /* * */
    KILL,
    NOTIFY, /* send a signal that has a handler */
    CODES,
};

struct operation {
    enum code code;
    int object, value;
    bool is_conditional; /* it is left out if the number last seen is 0 */
    bool polls;          /* if it can, it tries again and again in place of sleeping */
};

struct random_program {
    int task_count, tokens[SEMAPHORES];
    struct task {
        int parent, process; /* a process has the number of its first task */
        int length;
        struct operation operations[MOST_OPERATIONS];
    } tasks[MOST_TASKS];
};

void random_program_invent(struct random_program *program, uint64_t seed);

/* Compiled with -DJITTER, it sleeps now and then, so that its real runs differ. */
const char *random_program_text(const struct random_program *program);

#endif
