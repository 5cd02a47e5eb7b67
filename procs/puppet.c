#include "procs/puppet.h"

#include "procs/crew.h"
#include "shm/driver.h"
#include "shm/futex.h"
#include "shm/primitives.h"

static const struct objects *objects;
static struct mailbox *box;
static int me;

void turn_add_event(struct turn *turn, const struct event *event, int worker)
{
    if (turn->event_count == MAX_TURN_EVENTS) {
        driver_refuse(event->site, "events follow one another with no shared operation between: a "
                                   "loop must wait for something, with a lab_ operation");
        return;
    }
    turn->events[turn->event_count] = *event;
    turn->events[turn->event_count++].worker = worker;
}

static void check_futex(bool ok)
{
    struct error error = {0};

    if (!ok && !error_call(&error, "futex", errno))
        crew_fail(&error);
}

static void yield_floor(void)
{
    atomic_store(&box->floor, FLOOR_STEPPER);
    check_futex(futex_wake(&box->floor, 1));
}

static int operate(const struct op *op)
{
    box->turn.op = *op;
    for (;;) {
        yield_floor();
        while (atomic_load(&box->floor) == FLOOR_STEPPER)
            check_futex(futex_wait(&box->floor, FLOOR_STEPPER, FOREVER));

        const struct op *call = &box->call;
        if (call->kind == LAB_OP_NONE)
            break;
        box->result =
            lab_really(call->kind, objects_address(objects, call->object), NULL, call->a, call->b);
        if (primitives_failure.kind != ERROR_NONE)
            crew_fail(&primitives_failure);
    }
    box->turn.event_count = 0;
    return box->result;
}

static void collect(const struct event *event)
{
    turn_add_event(&box->turn, event, me);
}

void puppet_play(const struct stage *stage, struct mailbox *mailbox, int worker)
{
    static struct driver driver;

    objects = &stage->objects;
    box = mailbox;
    me = worker;
    driver = (struct driver){objects, operate, collect, crew_fail, .scheduled = true};
    driver_install(&driver);
    stage_play(stage, worker);
    box->turn.op = (struct op){.kind = LAB_OP_NONE, .object = NO_OBJECT, .mutex = NO_OBJECT};
    yield_floor();
}
