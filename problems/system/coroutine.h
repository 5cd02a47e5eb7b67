/* The explorer's driver. A solution's compiled code runs as a coroutine that stops at each shared
 * operation, where all that it knows is its stack and its private struct. Copy those bytes, and the
 * worker can be run on from there any number of times, with any result for the operation.
 *
 * There is one coroutine in a process, and every worker takes turns on it. */
#ifndef PROBLEMS_SYSTEM_COROUTINE_H
#define PROBLEMS_SYSTEM_COROUTINE_H

#include "base/context.h"
#include "model/instance.h"
#include "model/walk.h"

enum stop {
    STOP_OPERATION,
    STOP_END_OF_ROUND,
    STOP_FAULT, /* it crashed, or broke one of the lab's rules */
};

/* Runs the init functions, and then guards what the solution must not touch, until
 * coroutine_close. Call that whatever this returns. */
bool coroutine_open(struct instance *instance, struct error *error);
void coroutine_close(void);

/* Both run until the worker stops, adding its events and its next operation to `turn`, or filling
 * in `fault`. A fresh worker's private struct starts as zeros; otherwise it stays as it is. */
enum stop coroutine_begin(int worker, int round, bool fresh, struct turn *turn,
                          struct error *fault);
enum stop coroutine_resume(int worker, int result, struct turn *turn, struct error *fault);

/* After STOP_OPERATION: the bytes that are the worker's whole state, and how to jump back in. */
const void *coroutine_bytes(size_t *size);
const struct context *coroutine_context(void);
void coroutine_restore(const void *bytes, size_t size, const struct context *context, site_id site);

#endif
