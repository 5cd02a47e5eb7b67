/* The shared memory through which the lab moves the real processes of a program, one at a time. */
#ifndef PROGRAMS_REAL_CHANNEL_H
#define PROGRAMS_REAL_CHANNEL_H

#include "programs/kernel/step.h"

#include <semaphore.h>
#include <sys/types.h>

enum order {
    ORDER_CALL,  /* make `call`, and put in its result */
    ORDER_BLOCK, /* make it, though it is not expected to return */
    ORDER_WRITE, /* put `bytes` at `address` */
    ORDER_GO_ON, /* with `exchange`, up to the next call; and put that in */
};

struct channel {
    sem_t turns[MAX_THREADS]; /* the lab posts one, and then waits for `done` */
    sem_t done;

    enum order order;
    struct real_call call;
    struct exchange exchange;
    uint32_t printed; /* a hash of what the next call would print */
    void *address;
    size_t size;

    _Atomic pid_t pids[MAX_THREADS];
    _Atomic bool has_returned[MAX_THREADS]; /* from ORDER_BLOCK */

    /* For each resource: the real System V object behind it, unless its kind is 0. */
    struct real_object {
        enum resource_kind kind;
        int id;
    } objects[MAX_RESOURCES];

    unsigned char bytes[RESOURCE_SIZE];
};

extern struct channel *channel;

/* The file that stands for a resource, in the temporary folder. */
#define resource_path(number) resource_path_in((char[16]){0}, number)
static inline const char *resource_path_in(char path[16], long number)
{
    append(path, 16, "%ld", number);
    return path;
}

#endif
