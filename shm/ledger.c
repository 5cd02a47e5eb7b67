#include "shm/ledger.h"

int op_gives(const struct op *op)
{
    switch (op->kind) {
    case LAB_OP_COND_WAIT:
        return op->mutex;
    case LAB_OP_SEM_POST:
    case LAB_OP_MUTEX_UNLOCK:
    case LAB_OP_RWLOCK_UNLOCK:
        return op->object;
    default:
        return NO_OBJECT;
    }
}

int op_took(const struct op *op, int result)
{
    switch (op->kind) {
    case LAB_OP_COND_WAIT:
        return op->mutex;
    case LAB_OP_SEM_TRYWAIT:
    case LAB_OP_MUTEX_TRYLOCK:
        return result ? op->object : NO_OBJECT;
    case LAB_OP_SEM_WAIT:
    case LAB_OP_MUTEX_LOCK:
    case LAB_OP_RWLOCK_READ:
    case LAB_OP_RWLOCK_WRITE:
        return result == 0 || result == EOWNERDEAD ? op->object : NO_OBJECT;
    default:
        return NO_OBJECT;
    }
}

int ledger_holder(const struct holding ledger[], int object, size_t place)
{
    const struct holding *holding = &ledger[object];

    if (atomic_load(&holding->posted_by_stranger) && !atomic_load(&holding->posted_by_holder))
        return NOBODY;
    return atomic_load(&holding->holders[place]) - 1;
}

static bool is_held(const struct objects *objects, int object)
{
    return object != NO_OBJECT &&
           (objects->items[object].kind != OBJECT_SEM || objects->items[object].initial > 0);
}

static bool replace(struct holding *holding, int old, int new)
{
    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        int expected = old + 1;

        if (atomic_load(&holding->holders[place]) == expected &&
            atomic_compare_exchange_strong(&holding->holders[place], &expected, new + 1))
            return true;
    }
    return false;
}

void ledger_take(struct holding ledger[], const struct objects *objects, int object, int worker)
{
    if (!is_held(objects, object))
        return;

    struct holding *holding = &ledger[object];
    if (objects->items[object].kind != OBJECT_MUTEX)
        (void)replace(holding, NOBODY, worker);
    else if (atomic_exchange(&holding->holders[0], worker + 1) == worker + 1)
        atomic_fetch_add(&holding->depth, 1);
    else
        atomic_store(&holding->depth, 1);
}

bool ledger_give(struct holding ledger[], const struct objects *objects, int object, int worker)
{
    if (!is_held(objects, object))
        return true;

    const struct object *item = &objects->items[object];
    struct holding *holding = &ledger[object];
    if (item->kind == OBJECT_MUTEX) {
        const bool mine = ledger_holder(ledger, object, 0) == worker;

        /* Only a normal mutex lets a stranger unlock it. */
        if (mine ? atomic_fetch_sub(&holding->depth, 1) == 1 : item->flavour == LAB_MUTEX_NORMAL)
            atomic_store(&holding->holders[0], 0);
        return mine;
    }

    /* A token may come back from someone who did not take it. Then the first holder loses his. */
    bool returned = replace(holding, worker, NOBODY) || item->kind != OBJECT_SEM;
    atomic_store_explicit(returned ? &holding->posted_by_holder : &holding->posted_by_stranger,
                          true, memory_order_relaxed);
    for (size_t place = 0; place < MAX_HOLDERS && !returned; place++)
        returned = atomic_exchange(&holding->holders[place], 0) != 0;
    return true;
}
