#include "shm/op.h"

#include <stdio.h>
#include <string.h>

static const char anchor[] = "";

site_id site_from(const char *text)
{
    return text ? (site_id)((intptr_t)text - (intptr_t)anchor) : NO_SITE;
}

const char *site_text(site_id site)
{
    return (const char *)((intptr_t)anchor + (intptr_t)site); // NOLINT(performance-no-int-to-ptr)
}

const char *site_brief(site_id site)
{
    const char *slash = strrchr(site_text(site), '/');

    return slash ? slash + 1 : site_text(site);
}

const struct op_info *op_info(enum lab_op kind)
{
    static const struct op_info table[] = {
        [LAB_OP_NONE] = {.name = "finished"},
        [LAB_OP_LOAD] = {"load", OBJECT_WORD, .returns_value = true},
        [LAB_OP_STORE] = {"store", OBJECT_WORD, .writes = true},
        [LAB_OP_EXCHANGE] = {"exchange", OBJECT_WORD, .writes = true, .returns_value = true},
        [LAB_OP_COMPARE_EXCHANGE] = {"compare_exchange", OBJECT_WORD, .writes = true,
                                     .returns_value = true},
        [LAB_OP_FETCH_ADD] = {"fetch_add", OBJECT_WORD, .writes = true, .returns_value = true},
        [LAB_OP_FETCH_OR] = {"fetch_or", OBJECT_WORD, .writes = true, .returns_value = true},
        [LAB_OP_FETCH_AND] = {"fetch_and", OBJECT_WORD, .writes = true, .returns_value = true},
        [LAB_OP_TAKE_TICKET] = {"take_ticket", OBJECT_DISPENSER, .writes = true,
                                .returns_value = true},
        [LAB_OP_FENCE] = {.name = "fence"},
        [LAB_OP_SEM_WAIT] = {"sem_wait", OBJECT_SEM, .may_block = true, .writes = true},
        [LAB_OP_SEM_TRYWAIT] = {"sem_trywait", OBJECT_SEM, .writes = true,
                                .tries = LAB_OP_SEM_WAIT},
        [LAB_OP_SEM_POST] = {"sem_post", OBJECT_SEM, .writes = true, .misuse = EOVERFLOW},
        [LAB_OP_SEM_GETVALUE] = {"sem_getvalue", OBJECT_SEM, .returns_value = true},
        [LAB_OP_MUTEX_LOCK] = {"mutex_lock", OBJECT_MUTEX, .may_block = true, .writes = true},
        [LAB_OP_MUTEX_TRYLOCK] = {"mutex_trylock", OBJECT_MUTEX, .writes = true,
                                  .tries = LAB_OP_MUTEX_LOCK},
        [LAB_OP_MUTEX_UNLOCK] = {"mutex_unlock", OBJECT_MUTEX, .writes = true},
        [LAB_OP_COND_WAIT] = {"cond_wait", OBJECT_COND, .may_block = true, .writes = true},
        [LAB_OP_COND_SIGNAL] = {"cond_signal", OBJECT_COND, .writes = true},
        [LAB_OP_COND_BROADCAST] = {"cond_broadcast", OBJECT_COND, .writes = true},
        [LAB_OP_RWLOCK_READ] = {"rwlock_rdlock", OBJECT_RWLOCK, .may_block = true, .writes = true,
                                .misuse = EDEADLK},
        [LAB_OP_RWLOCK_WRITE] = {"rwlock_wrlock", OBJECT_RWLOCK, .may_block = true, .writes = true,
                                 .misuse = EDEADLK},
        [LAB_OP_RWLOCK_TRYREAD] = {"rwlock_tryrdlock", OBJECT_RWLOCK, .writes = true,
                                   .tries = LAB_OP_RWLOCK_READ},
        [LAB_OP_RWLOCK_TRYWRITE] = {"rwlock_trywrlock", OBJECT_RWLOCK, .writes = true,
                                    .tries = LAB_OP_RWLOCK_WRITE},
        [LAB_OP_RWLOCK_UNLOCK] = {"rwlock_unlock", OBJECT_RWLOCK, .writes = true},
        [LAB_OP_FUTEX_WAIT] = {"futex_wait", OBJECT_WORD, .may_block = true},
        [LAB_OP_FUTEX_WAKE] = {"futex_wake", OBJECT_WORD, .writes = false},
        [LAB_OP_KEEP_SPINNING] = {.name = "keep_spinning"},
        [LAB_OP_IDLE] = {.name = "idle"},
        [LAB_OP_WORK] = {.name = "work"},
    };

    return &table[kind];
}

const char *op_describe(char buffer[OP_TEXT_SIZE], const struct objects *objects,
                        const struct op *op)
{
    snprintf(buffer, OP_TEXT_SIZE, "%s(", op_info(op->kind)->name);
    if (op->object != NO_OBJECT) {
        const struct object *object = &objects->items[op->object];

        append(buffer, OP_TEXT_SIZE, "%s", object->name);
        if (op->kind == LAB_OP_COND_WAIT && op->mutex != NO_OBJECT)
            append(buffer, OP_TEXT_SIZE, ", %s", objects->items[op->mutex].name);
        else if (op->kind == LAB_OP_FUTEX_WAKE && op->a == LAB_EVERYONE)
            append(buffer, OP_TEXT_SIZE, ", everyone");
        else if (op->kind == LAB_OP_FUTEX_WAKE || op->kind == LAB_OP_FETCH_ADD ||
                 op->kind == LAB_OP_FETCH_OR || op->kind == LAB_OP_FETCH_AND)
            append(buffer, OP_TEXT_SIZE, ", %d", op->a);
        else if (object->kind == OBJECT_WORD && op->kind != LAB_OP_LOAD)
            append(buffer, OP_TEXT_SIZE, ", %s", value_text(object, op->a));
        if (op->kind == LAB_OP_COMPARE_EXCHANGE)
            append(buffer, OP_TEXT_SIZE, ", %s", value_text(object, op->b));
    }
    append(buffer, OP_TEXT_SIZE, ")");
    return buffer;
}
