/* Who holds what, so that a report can say whom a blocked worker is waiting for.
 *
 * There is one entry for each object, and all zeros means that nobody holds it. */
#ifndef SHM_HOLDERS_H
#define SHM_HOLDERS_H

#include "shm/op.h"

#define NOBODY (-1)

enum {
    MAX_HOLDERS = 7 /* any more go unnamed */
};

struct holders {
    atomic_int names[MAX_HOLDERS]; /* 1 + the worker, negated for an rwlock's writer; or 0 */
    atomic_int unnamed;            /* read locks of an rwlock that found no place */
    atomic_int depth;              /* of a mutex */
    /* A semaphore that only strangers have ever posted, as consumers post `empty`, is a signal. */
    atomic_bool posted_by_holder, posted_by_stranger;
};

/* Call these before every operation, and after it. They do nothing for an object that has no
 * holder, such as a word or a semaphore that counts or signals. holders_give returns false if the
 * operation unlocks something and yet releases nothing, because the worker does not hold it. */
bool holders_give(struct holders holders[], const struct objects *objects, const struct op *op,
                  int worker);
void holders_take(struct holders holders[], const struct objects *objects, const struct op *op,
                  int result, int worker);

/* The holder in one of an object's MAX_HOLDERS places, or NOBODY. A mutex uses only the first. */
int holders_at(const struct holders holders[], int object, size_t place);

/* The object that an operation gives up, and the one that it took, given its result. */
int op_gives(const struct op *op);
int op_took(const struct op *op, int result);

#endif
