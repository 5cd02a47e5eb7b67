#include "shm/holders.h"

#include <stdlib.h>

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
    if (op_info(op->kind)->tries)
        return result ? op->object : NO_OBJECT;
    switch (op->kind) {
    case LAB_OP_COND_WAIT:
        return result == 0 ? op->mutex : NO_OBJECT;
    case LAB_OP_SEM_WAIT:
    case LAB_OP_MUTEX_LOCK:
    case LAB_OP_RWLOCK_READ:
    case LAB_OP_RWLOCK_WRITE:
        return result == 0 || result == EOWNERDEAD ? op->object : NO_OBJECT;
    default:
        return NO_OBJECT;
    }
}

int holders_at(const struct holders holders[], int object, size_t place)
{
    const struct holders *entry = &holders[object];

    if (atomic_load(&entry->posted_by_stranger) && !atomic_load(&entry->posted_by_holder))
        return NOBODY;
    return abs(atomic_load(&entry->names[place])) - 1;
}

static bool is_held(const struct objects *objects, int object)
{
    return object != NO_OBJECT &&
           (objects->items[object].kind != OBJECT_SEM || objects->items[object].initial == 1);
}

static bool replace(struct holders *entry, int old, int new)
{
    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        int expected = old;

        if (atomic_load(&entry->names[place]) == old &&
            atomic_compare_exchange_strong(&entry->names[place], &expected, new))
            return true;
    }
    return false;
}

void holders_take(struct holders holders[], const struct objects *objects, const struct op *op,
                  int result, int worker)
{
    const int object = op_took(op, result);

    if (!is_held(objects, object))
        return;

    const enum object_kind kind = objects->items[object].kind;
    const bool writer = op->kind == LAB_OP_RWLOCK_WRITE || op->kind == LAB_OP_RWLOCK_TRYWRITE;
    const int name = writer ? -(worker + 1) : worker + 1;
    struct holders *entry = &holders[object];
    if (kind != OBJECT_MUTEX) {
        if (!replace(entry, 0, name) && kind == OBJECT_RWLOCK)
            atomic_fetch_add(&entry->unnamed, 1);
    } else if (atomic_exchange(&entry->names[0], name) == name) {
        atomic_fetch_add(&entry->depth, 1);
    } else {
        atomic_store(&entry->depth, 1);
    }
}

/* A token or a read lock may come back from someone who did not take it. Then the first holder
 * loses his. A writer never does. */
static bool remove_first(struct holders *entry)
{
    for (size_t place = 0; place < MAX_HOLDERS; place++) {
        int name = atomic_load(&entry->names[place]);

        if (name > 0 && atomic_compare_exchange_strong(&entry->names[place], &name, 0))
            return true;
    }
    return false;
}

static bool remove_unnamed(struct holders *entry)
{
    int count = atomic_load(&entry->unnamed);

    while (count > 0 && !atomic_compare_exchange_weak(&entry->unnamed, &count, count - 1))
        continue;
    return count > 0;
}

/* Only a normal mutex lets a stranger unlock it. */
static bool give_mutex(struct holders *entry, bool normal, int name)
{
    const bool mine = atomic_load(&entry->names[0]) == name;

    if (mine ? atomic_fetch_sub(&entry->depth, 1) == 1 : normal)
        atomic_store(&entry->names[0], 0);
    return mine || normal;
}

bool holders_give(struct holders holders[], const struct objects *objects, const struct op *op,
                  int worker)
{
    const int object = op_gives(op), name = worker + 1;

    if (!is_held(objects, object))
        return true;

    const struct object *item = &objects->items[object];
    struct holders *entry = &holders[object];
    if (item->kind == OBJECT_MUTEX)
        return give_mutex(entry, item->flavour == LAB_MUTEX_NORMAL, name);
    if (item->kind == OBJECT_RWLOCK)
        return replace(entry, name, 0) || replace(entry, -name, 0) || remove_unnamed(entry) ||
               remove_first(entry);

    const bool mine = replace(entry, name, 0);
    atomic_store_explicit(mine ? &entry->posted_by_holder : &entry->posted_by_stranger, true,
                          memory_order_relaxed);
    if (!mine)
        (void)remove_first(entry);
    return true;
}
