#include "procs/stepper.h"

#include "procs/interrupt.h"
#include "shm/clock.h"
#include "shm/futex.h"

#define TICK (50 * MILLISECOND)

static struct mailbox *mailbox_of(const struct stepper *stepper, int worker)
{
    return (struct mailbox *)stepper->mailboxes.base + worker;
}

static void work(void *context, int worker)
{
    const struct stepper *stepper = context;

    puppet_play(&stepper->stage, mailbox_of(stepper, worker), worker);
}

static bool await(struct stepper *stepper, int worker, struct error *error)
{
    struct mailbox *box = mailbox_of(stepper, worker);

    /* Counted in ticks, and not by the clock, so that Ctrl-Z does not use the time up. */
    for (int64_t waited = 0;; waited += TICK) {
        if (!futex_wait(&box->floor, FLOOR_WORKER, TICK))
            return error_call(error, "futex", errno);
        if (interrupt_signal())
            return error_failed(error, "interrupted");
        if (atomic_load(&box->floor) == FLOOR_STEPPER)
            return true;
        if (!crew_poll(&stepper->crew, error))
            return false;
        if (crew_has_deaths(&stepper->crew))
            return error_failed(error, "a process died in the middle of the schedule");
        stepper->timed_out = (double)waited > stepper->timeout * (double)SECOND;
        if (stepper->timed_out)
            return error_failed(error, "%s did not finish its step within --timeout",
                                worker_name(stepper->stage.workload, worker));
    }
}

static bool order(struct stepper *stepper, int worker, const struct op *call, int result,
                  struct error *error)
{
    struct mailbox *box = mailbox_of(stepper, worker);

    box->call = *call;
    box->result = result;
    atomic_store(&box->floor, FLOOR_WORKER);
    if (!futex_wake(&box->floor, 1))
        return error_call(error, "futex", errno);
    return await(stepper, worker, error);
}

static bool resume(void *context, int worker, int result, struct turn *turn, struct error *error)
{
    struct stepper *stepper = context;
    const bool first = stepper->walk.pending[worker].kind == LAB_OP_NONE;

    if (first ? !await(stepper, worker, error)
              : !order(stepper, worker, &(struct op){.kind = LAB_OP_NONE}, result, error))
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
        *result = lab_really(LAB_OP_STORE, objects_address(&stepper->stage.objects, call->object),
                             NULL, call->a, 0);
        return true;
    }
    if (!order(stepper, worker, call, 0, error))
        return false;
    *result = mailbox_of(stepper, worker)->result;
    return true;
}

bool stepper_start(struct stepper *stepper, const struct workload *workload, struct rules rules,
                   double timeout, struct listener listener, struct error *error)
{
    const size_t workers = (size_t)workload_workers(workload);

    *stepper = (struct stepper){.timeout = timeout, .started = clock_now()};
    return stage_build(&stepper->stage, workload, error) &&
           region_create(&stepper->mailboxes, workers * sizeof(struct mailbox), error) &&
           crew_start(&stepper->crew, workload, work, stepper, error) &&
           walk_open(&stepper->walk, workload, &stepper->stage.objects, rules,
                     (struct cast){stepper, resume, perform}, listener, error);
}

void stepper_stop(struct stepper *stepper)
{
    /* One that has finished is about to exit. Give it the time, so that it is not listed as killed.
     */
    for (int worker = 0; stepper->walk.state && worker < stepper->crew.worker_count; worker++) {
        const struct mailbox *box = mailbox_of(stepper, worker);

        if (atomic_load(&box->floor) != FLOOR_STEPPER || box->turn.op.kind != LAB_OP_NONE)
            continue;
        for (int tries = 0; tries < 1000; tries++) {
            if (atomic_load(&stepper->crew.workers[worker].state) == PROCESS_REAPED)
                break;
            clock_sleep(MILLISECOND);
        }
    }
    crew_stop(&stepper->crew);
}

void stepper_close(struct stepper *stepper)
{
    crew_stop(&stepper->crew);
    crew_close(&stepper->crew);
    walk_close(&stepper->walk);
    region_destroy(&stepper->mailboxes);
    stage_close(&stepper->stage);
}
