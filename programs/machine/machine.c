#include "programs/machine/machine.h"

#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/resource.h"
#include "programs/kernel/signal.h"
#include "programs/library/data.h"
#include "programs/machine/access.h"
#include "programs/machine/action.h"
#include "programs/machine/naming.h"
#include "programs/machine/stacks.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

enum {
    WORK_OF_A_CALL = 350,
    WORK_OF_A_CHUNK = 50,
};

uint64_t machine_steps;
static uint64_t calls;

uint64_t machine_work(void)
{
    return calls * WORK_OF_A_CALL + access_work() + memory_work() * WORK_OF_A_CHUNK;
}

bool machine_open(struct error *error)
{
    platform = (struct platform){stack_suspend, on_access, on_block};
    return memory_open(error) && learned_open(error) && stacks_open(error);
}

static void start_process(size_t image)
{
    struct thread *const thread = process_new();
    struct process *const process = process_of(thread);
    char arguments[ARGUMENTS_SIZE] = "";
    size_t size = 1;

    for (const char *const *each = world.arguments[image]; *each; each++, arguments[0]++)
        size = (size_t)(stpcpy(arguments + size, *each) + 1 - arguments);
    process->parent = NO_PLACE;
    process->group = thread->process;
    process->was_started = true;
    descriptor_open(process, &kernel->resources[STANDARD_INPUT], O_RDONLY);
    descriptor_open(process, &kernel->resources[STANDARD_OUTPUT], O_WRONLY);
    descriptor_open(process, &kernel->resources[STANDARD_ERROR], O_WRONLY);
    process_enter(thread->process);
    thread_run_image(thread, image, arguments, size);
}

void machine_start(void)
{
    state_load(0);
    memory_reset();
    kernel_has_changed = true;
    step.thread = NULL;
    resource_new(RESOURCE_SCREEN, name_number(NAME_OF_FILE, "/dev/stdout"));
    resource_new(RESOURCE_SCREEN, name_number(NAME_OF_FILE, "/dev/stderr"));
    resource_write(resource_new(RESOURCE_INPUT, name_number(NAME_OF_FILE, "/dev/stdin")), 0,
                   world.input ? world.input : "", world.input_size);
    for (size_t image = 0; image < world.started_count; image++)
        start_process(image);
}

void machine_start_schedule(const struct schedule *schedule)
{
    learned_fix_stops(schedule);
    loops_watch(false);
    machine_start();
}

static void let_time_pass(int64_t delay)
{
    FOR_THREADS(each)
        each->timer = each->timer > delay ? each->timer - delay : 0;
    FOR_PROCESSES(each)
        each->alarm = each->alarm > delay ? each->alarm - delay : 0;
    if (sleeps_move_clock && kernel->clock < LONGEST_TIME / 2)
        kernel->clock += delay / 2 < LONGEST_TIME / 4 ? delay : 0;
}

static void leave_call(struct thread *thread)
{
    queue_leave(thread, PHASE_NEW);
    thread->is_timed = thread->has_entered = false;
    thread->timer = thread->result = thread->done = 0;
}

static bool cancel(struct thread *thread)
{
    step_remark("is cancelled", 0);
    thread->ignores_cancel = true;
    reply.cancelled = true;
    return true;
}

/* Such a name takes in whatever follows it in memory, so two programs may never meet by it. */
static void check_names(const struct thread *thread)
{
    const char *const letters = thread->call->arguments;

    for (size_t i = 0; letters[i]; i++)
        if (letters[i] == 's' && string_overruns_array(thread, as_pointer(thread->arguments[i])))
            step_break(
                NO_MISUSE,
                (struct fault){
                    .format =
                        "uses a name whose array is too short to hold it and its final '\\0'"});
}

/* Each of the next three returns whether the thread goes on, with `reply`. */
static bool make_call(struct thread *thread, int choice)
{
    const struct call *const call = thread->call;
    struct real_call real = {.name = call->name, .is_compared = true};

    calls++;
    step.error = 0;
    step.stays = step.is_virtual = false;
    step.flags |= call->flags & CALL_TESTS ? STEP_TESTS : 0;
    step.flags |= call->arguments[0] == 'o' || call->arguments[0] == 'k' ? STEP_SYNCHRONISES : 0;
    check_names(thread);
    reply.result = real.result = call->run(thread, choice);
    reply.error = real.error = step.error;
    reply.argument = thread->arguments[1];
    if (thread->life != LIFE_RUNNING || step.stays || kernel->is_halted)
        return false;
    if (listener.really && (call->flags & CALL_REAL) && !step.is_virtual) {
        memcpy(real.arguments, thread->arguments, sizeof real.arguments);
        listener.really(&real);
    }
    if ((call->flags & CALL_SLEEPS) && reply.result == ECANCELED)
        return cancel(thread);

    /* A signal that the call let through, or sent to itself, is handled before it returns. */
    while (thread->context && signal_next(thread) && !signal_deliver(thread, signal_next(thread)))
        if (thread->life != LIFE_RUNNING)
            return false;
    return true;
}

static bool take_signal(struct thread *thread)
{
    const struct call *const call = thread->call;
    const int signal = signal_next(thread);
    const bool was_inside = thread->has_entered || thread->phase != PHASE_NEW;
    const bool restarts = (call->flags & CALL_RESTARTS) && signal_restarts(signal);

    if (!signal_deliver(thread, signal))
        return false;
    if ((call == &call_write || call == &call_write_buffer) && thread->done > 0) {
        reply.result = thread->done;
    } else if (was_inside && (call->flags & CALL_EINTR) && !restarts) {
        reply.result = call != &call_sleep ? -1
                       : thread->timer     ? thread->timer
                                           : thread->arguments[0];
        reply.error = reply.result ? EINTR : 0;
        reply.mask = call == &call_sigsuspend ? (uint64_t)thread->result : reply.mask;
        step_remark("is interrupted", 0);
    } else {
        reply.again = true;
        reply.phase = was_inside && (call->flags & CALL_SLEEPS) ? PHASE_WOKEN : PHASE_NEW;
    }
    return true;
}

static bool act(struct thread *thread, struct move move)
{
    const enum action action = next_action(thread);

    if (move.kind == MOVE_SPURIOUS ||
        (action == ACTION_CANCEL && (thread->call->flags & CALL_SLEEPS) &&
         thread->phase == PHASE_ASLEEP)) {
        step_use(thread->queue, 1, TOUCH_WRITE);
        step_remark(move.kind == MOVE_SPURIOUS ? "wakes spuriously" : "wakes, to be cancelled", 0);
        thread->done = move.kind == MOVE_SPURIOUS ? 0 : ECANCELED;
        queue_leave(thread, PHASE_WOKEN);
        return false;
    }
    switch (action) {
    case ACTION_CANCEL:
        return cancel(thread);
    case ACTION_SIGNAL:
        return take_signal(thread);
    case ACTION_ENTER:
        step_remark("begins to wait", 0);
        thread->has_entered = true;
        return false;
    case ACTION_TIME_OUT:
        if (thread->call != &call_sleep) {
            step.flags |= STEP_TIMES_OUT;
            step_remark("times out", 0);
        }
        return make_call(thread, TIME_IS_UP);
    default:
        return make_call(thread, move.choice == CHOICE_VALUE ? move.value : NO_CHOICE);
    }
}

static void run_to_next_call(struct thread *thread, struct exchange *exchange)
{
    exchange->begins = !thread->context;
    exchange->stack = thread->stack;
    exchange->reply = reply;
    leave_call(thread);
    access_begin_run();
    for (stack_resume(thread); request.call == &call_look; stack_resume(thread)) {
        loops_look();
        reply = (struct call_reply){0};
    }
    exchange->hooks = access_end_run();
    exchange->next = request;
    thread->call = request.call;
    thread->site = request.caller.site;
    thread->frame = stack_of(request.caller.frame) == thread->stack
                        ? (uint32_t)space_offset(request.caller.frame)
                        : 0;
    thread->phase = (uint8_t)request.phase;
    memcpy(thread->arguments, request.arguments, sizeof thread->arguments);
    if (thread->call->arrive)
        thread->call->arrive(thread);
}

void machine_step(struct move move)
{
    struct thread *const thread = &kernel->threads[move.worker];
    const int64_t delay = move_delay(move);
    struct exchange exchange = {.thread = (uint8_t)move.worker};

    machine_steps++;
    kernel_has_changed = true;
    step.thread = thread;
    step.flags = step.broken = 0;
    step.error = 0;
    step.limit = NULL;
    if (delay > 0)
        let_time_pass(delay);
    if (move.choice == CHOICE_ALARM) {
        step.flags |= STEP_TIMES_OUT;
        alarm_ring(&kernel->processes[move.worker]);
        return;
    }
    process_enter(thread->process);
    access_begin_step();
    reply = (struct call_reply){0};
    for (exchange.goes_on = act(thread, move);; exchange.goes_on = make_call(thread, NO_CHOICE)) {
        if (exchange.goes_on)
            run_to_next_call(thread, &exchange);
        if (listener.exchanged)
            listener.exchanged(&exchange);
        if (!exchange.goes_on || (thread->call->flags & CALL_STEP))
            return;
        reply = (struct call_reply){0};
    }
}
