#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/signal.h"
#include "programs/machine/action.h"
#include "programs/machine/machine.h"

static bool is_cancelled(const struct thread *thread)
{
    return thread->is_cancelled && !thread->ignores_cancel &&
           ((thread->call->flags & CALL_CANCELS) || thread->cancels_at_once) &&
           thread->phase != PHASE_GRANTED &&
           !((thread->call->flags & CALL_SLEEPS) && thread->phase > PHASE_ASLEEP);
}

/* A call that can finish does so first. So does one that could not be begun again: a barrier. */
static bool takes_signal(const struct thread *thread, bool is_ready)
{
    const int signal = signal_next(thread);

    if (!signal || !(process_of(thread)->caught & signal_bit(signal)))
        return signal;
    if (is_ready)
        return !thread->has_entered && thread->phase == PHASE_NEW;
    return thread->phase != PHASE_ASLEEP || (thread->call->flags & (CALL_EINTR | CALL_SLEEPS));
}

enum action next_action(const struct thread *thread)
{
    const struct call *const call = thread->call;

    if (thread->life != LIFE_RUNNING || process_of(thread)->is_stopped || kernel->is_halted)
        return ACTION_NONE;
    if (call == &call_start || call == &call_crash)
        return ACTION_CALL;
    if (is_cancelled(thread))
        return ACTION_CANCEL;

    const bool is_ready = !call->ready || call->ready(thread);
    if (takes_signal(thread, is_ready))
        return ACTION_SIGNAL;
    if (is_ready)
        return ACTION_CALL;
    if ((call->flags & CALL_EINTR) && may_run_handlers(process_of(thread)) &&
        !thread->has_entered && thread->phase == PHASE_NEW)
        return ACTION_ENTER;
    return thread->is_timed && (!(call->flags & CALL_SLEEPS) || thread->phase == PHASE_ASLEEP)
               ? ACTION_TIME_OUT
               : ACTION_NONE;
}

static size_t moves_for(const struct thread *thread, enum action action,
                        struct move moves[MAX_THREADS])
{
    int choices[MAX_THREADS];
    const size_t count =
        action == ACTION_CALL && thread->call->choices ? thread->call->choices(thread, choices) : 0;

    moves[0] = (struct move){.worker = thread_number(thread)};
    if (action == ACTION_TIME_OUT && thread->call != &call_sleep)
        moves[0].choice = CHOICE_TIMEOUT;
    if (count < 2 && thread->call != &call_rand)
        return action != ACTION_NONE;
    for (size_t i = 0; i < count; i++)
        moves[i] = (struct move){
            .worker = thread_number(thread), .choice = CHOICE_VALUE, .value = choices[i]};
    return count ? count : action != ACTION_NONE;
}

/* Add the moves that need just so much time to pass. Returns the least that any other needs. */
static int64_t add_moves(int64_t delay, struct move moves[MAX_PROGRAM_MOVES], size_t *count)
{
    int64_t least = INT64_MAX;

    FOR_THREADS(thread) {
        const enum action action =
            *count + MAX_THREADS + 2 < MAX_PROGRAM_MOVES ? next_action(thread) : ACTION_NONE;
        const int64_t needed = action == ACTION_TIME_OUT ? thread->timer : 0;

        if (needed == delay && action != ACTION_NONE)
            *count += moves_for(thread, action, moves + *count);
        else if (needed > delay && needed < least)
            least = needed;
        if (delay == 0 && world.spurious && thread->phase == PHASE_ASLEEP &&
            (thread->call->flags & CALL_SLEEPS))
            moves[(*count)++] =
                (struct move){.kind = MOVE_SPURIOUS, .worker = thread_number(thread)};
    }
    FOR_PROCESSES(process) {
        const int64_t needed = world.trusts_sleep ? process->alarm : 0;

        if (process->has_alarm && needed == delay && *count < MAX_PROGRAM_MOVES)
            moves[(*count)++] =
                (struct move){.worker = process_number(process), .choice = CHOICE_ALARM};
        else if (process->has_alarm && needed > delay && needed < least)
            least = needed;
    }
    return least;
}

size_t machine_moves(struct move moves[MAX_PROGRAM_MOVES], bool time_may_pass)
{
    size_t count = 0;

    if (kernel->is_halted)
        return 0;

    const int64_t delay = add_moves(0, moves, &count);
    for (size_t i = 0; i < count && !time_may_pass && delay < INT64_MAX; i++)
        if (moves[i].kind == MOVE_STEP &&
            !(site_flags[kernel->threads[moves[i].worker].site] & SITE_POLLS))
            return count;
    if (delay < INT64_MAX)
        add_moves(delay, moves, &count);
    return count;
}

bool machine_allows(struct move move, bool time_may_pass)
{
    static struct move moves[MAX_PROGRAM_MOVES];

    for (size_t i = machine_moves(moves, time_may_pass); i-- > 0;) {
        if (kernel->threads[moves[i].worker].call == &call_rand && moves[i].choice == CHOICE_VALUE)
            moves[i].value = move.value;
        if (moves_equal(&moves[i], &move))
            return true;
    }
    return false;
}

bool machine_can_merge(const struct thread *thread, struct move *move)
{
    static struct move moves[MAX_THREADS];

    if (thread->life != LIFE_RUNNING || !(thread->call->flags & CALL_MERGES) ||
        (site_flags[thread->site] & SITE_SPLITS) ||
        (thread->call->merges && !thread->call->merges(thread)))
        return false;

    const enum action action = next_action(thread);
    if ((action != ACTION_CALL && thread->call != &call_sleep) ||
        moves_for(thread, action, moves) != 1)
        return false;
    *move = moves[0];
    return true;
}

int64_t move_delay(struct move move)
{
    if (!world.trusts_sleep || move.kind != MOVE_STEP)
        return 0;
    if (move.choice == CHOICE_ALARM)
        return kernel->processes[move.worker].alarm;
    return next_action(&kernel->threads[move.worker]) == ACTION_TIME_OUT
               ? kernel->threads[move.worker].timer
               : 0;
}
