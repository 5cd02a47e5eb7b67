/* The driver of a free run. Each operation is the real call, at full speed, but the worker first
 * publishes in its shared slot what it is about to do. The supervisor reads that, and takes no
 * lock. */
#ifndef SHM_WATCH_H
#define SHM_WATCH_H

#include "shm/holders.h"
#include "shm/log.h"

/* What one worker is doing. Only that worker writes it. */
struct watch_slot {
    alignas(64) atomic_uint ticks; /* odd while it is inside an operation */
    atomic_uint changes;           /* counts everything that it did but read */
    atomic_uint repeated; /* the last spin check in which it found itself in an endless loop */
    atomic_int kind, object, mutex, a, b;
    _Atomic site_id site;
};

/* How the supervisor controls all of the workers. */
struct controls {
    alignas(64) atomic_llong pace_in_millionths;
    atomic_bool paused;
    atomic_int version;      /* a futex: changes after either of those has */
    atomic_uint spin_checks; /* at each change, every worker checks itself for an endless loop */
};

enum {
    SPIN_CHECK_LENGTH = 10000, /* operations of a spin check, which never yields */
    SPIN_READS = 200,          /* so many in a row look like spinning */
};

struct watch {
    const struct objects *objects;
    struct log *log;
    struct holders *holders;
    struct watch_slot *slot;
    struct controls *controls;
    void (*fail)(const struct error *error); /* does not return */
    int worker;
    size_t own_size;
    uint64_t seed;
    bool jitter;
    bool tso;
    bool never_yield;
    const bool *fatal_events; /* for --kill: indexed by type */
};

/* In a worker: drive its operations from now on. The caller must go on to call the solution. */
void watch_begin(const struct watch *watch);

/* In the supervisor: the operation that a worker is in, or was last in. */
struct op watch_read(const struct watch_slot *slot);

#endif
