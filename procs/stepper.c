#include "procs/stepper.h"

#include "base/clock.h"
#include "base/interrupt.h"
#include "shm/futex.h"

#define TICK (50 * MILLISECOND)

static struct mailbox *mailbox_of(const struct stepper *stepper, int worker)
{
    return (struct mailbox *)stepper->mailboxes.base + worker;
}

static void work(void *context, int worker)
{
    const struct stepper *stepper = context;

    stepped_worker_run(&stepper->instance, mailbox_of(stepper, worker), worker);
}

static bool await(struct stepper *stepper, int worker, struct error *error)
{
    struct mailbox *box = mailbox_of(stepper, worker);

    /* Counted in ticks, and not by the clock, so that Ctrl-Z does not use the time up. */
    for (int64_t waited = 0;; waited += TICK) {
        if (!futex_wait(&box->holder, HOLDER_WORKER, TICK))
            return error_call(error, "futex", errno);
        if (interrupt_signal())
            return error_failed(error, "interrupted");
        if (atomic_load(&box->holder) == HOLDER_STEPPER)
            return true;
        if (!process_tree_poll(&stepper->tree, error))
            return false;
        if (process_tree_has_deaths(&stepper->tree))
            return error_failed(error, "a process died in the middle of the schedule");
        stepper->timed_out = (double)waited > stepper->timeout * (double)SECOND;
        if (stepper->timed_out)
            return error_failed(error, "%s did not finish its step within --timeout",
                                worker_name(stepper->instance.workload, worker));
    }
}

static bool send_call(struct stepper *stepper, int worker, const struct op *call, int result,
                      struct error *error)
{
    struct mailbox *box = mailbox_of(stepper, worker);

    box->call = *call;
    box->result = result;
    atomic_store(&box->holder, HOLDER_WORKER);
    if (!futex_wake(&box->holder, 1))
        return error_call(error, "futex", errno);
    return await(stepper, worker, error);
}

static bool resume(void *context, int worker, int result, struct turn *turn, struct error *error)
{
    struct stepper *stepper = context;
    const bool first = stepper->walk.pending[worker].kind == LAB_OP_NONE;

    if (first ? !await(stepper, worker, error)
              : !send_call(stepper, worker, &(struct op){.kind = LAB_OP_NONE}, result, error))
        return false;
    *turn = mailbox_of(stepper, worker)->turn;
    for (size_t i = 0; i < turn->event_count; i++)
        turn->events[i].ns = clock_now() - stepper->started;
    return true;
}

static bool perform(void *context, int worker, const struct op *call, int *result,
                    struct error *error)
{
    struct stepper *stepper = context;

    /* A real process cannot hold a store back, so the stepper keeps the buffers and flushes them.
     */
    if (worker == NOBODY) {
        *result =
            lab_really(LAB_OP_STORE, objects_address(&stepper->instance.objects, call->object),
                       NULL, call->a, 0);
        return true;
    }
    if (!send_call(stepper, worker, call, 0, error))
        return false;
    *result = mailbox_of(stepper, worker)->result;
    return true;
}

bool stepper_start(struct stepper *stepper, const struct workload *workload, struct rules rules,
                   double timeout, struct listener listener, struct error *error)
{
    const size_t workers = (size_t)workload_workers(workload);

    *stepper = (struct stepper){.timeout = timeout, .started = clock_now()};
    return instance_build(&stepper->instance, workload, error) &&
           region_create(&stepper->mailboxes, workers * sizeof(struct mailbox), error) &&
           process_tree_start(&stepper->tree, workload, work, stepper, error) &&
           walk_open(&stepper->walk, workload, &stepper->instance.objects, rules,
                     (struct executor){stepper, resume, perform}, listener, error);
}

void stepper_stop(struct stepper *stepper)
{
    /* One that has finished is about to exit. Give it the time, so that it is not listed as killed.
     */
    for (int worker = 0; stepper->walk.state && worker < stepper->tree.worker_count; worker++) {
        const struct mailbox *box = mailbox_of(stepper, worker);

        if (atomic_load(&box->holder) != HOLDER_STEPPER || box->turn.op.kind != LAB_OP_NONE)
            continue;
        for (int tries = 0; tries < 1000; tries++) {
            if (atomic_load(&stepper->tree.workers[worker].state) == PROCESS_REAPED)
                break;
            clock_sleep(MILLISECOND);
        }
    }
    process_tree_stop(&stepper->tree);
}

void stepper_close(struct stepper *stepper)
{
    process_tree_stop(&stepper->tree);
    process_tree_close(&stepper->tree);
    walk_close(&stepper->walk);
    region_destroy(&stepper->mailboxes);
    instance_close(&stepper->instance);
}
