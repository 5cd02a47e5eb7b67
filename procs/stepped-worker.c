#include "procs/stepped-worker.h"

#include "procs/process-tree.h"
#include "shm/driver.h"
#include "shm/futex.h"
#include "shm/primitives.h"

static const struct objects *objects;
static struct mailbox *box;
static int me;

static void check_futex(bool ok)
{
    struct error error = {0};

    if (!ok && !error_call(&error, "futex", errno))
        process_tree_fail(&error);
}

static void yield_to_stepper(void)
{
    atomic_store(&box->holder, HOLDER_STEPPER);
    check_futex(futex_wake(&box->holder, 1));
}

static int operate(const struct op *op)
{
    box->turn.op = *op;
    for (;;) {
        yield_to_stepper();
        while (atomic_load(&box->holder) == HOLDER_STEPPER)
            check_futex(futex_wait(&box->holder, HOLDER_STEPPER, FOREVER));

        const struct op *call = &box->call;
        if (call->kind == LAB_OP_NONE)
            break;
        box->result =
            lab_really(call->kind, objects_address(objects, call->object), NULL, call->a, call->b);
        if (primitives_failure.kind != ERROR_NONE)
            process_tree_fail(&primitives_failure);
    }
    box->turn.event_count = 0;
    return box->result;
}

static void collect(const struct event *event)
{
    turn_add_event(&box->turn, event, me);
}

void stepped_worker_run(const struct instance *instance, struct mailbox *mailbox, int worker)
{
    static struct driver driver;

    objects = &instance->objects;
    box = mailbox;
    me = worker;
    driver = (struct driver){objects, operate, collect, process_tree_fail, .scheduled = true};
    driver_install(&driver);
    instance_run(instance, worker);
    box->turn.op = (struct op){.kind = LAB_OP_NONE, .object = NO_OBJECT, .mutex = NO_OBJECT};
    yield_to_stepper();
}
