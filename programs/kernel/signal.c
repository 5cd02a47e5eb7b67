#include "programs/kernel/signal.h"

#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/kernel/queue.h"
#include "programs/library/data.h"

#include <errno.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>

#define UNBLOCKABLE (signal_bit(SIGKILL) | signal_bit(SIGSTOP))
#define HARMLESS                                                                                   \
    (signal_bit(SIGCHLD) | signal_bit(SIGCONT) | signal_bit(SIGURG) | signal_bit(SIGWINCH))
#define STOPPING                                                                                   \
    (signal_bit(SIGSTOP) | signal_bit(SIGTSTP) | signal_bit(SIGTTIN) | signal_bit(SIGTTOU))

static void set_stopped(struct process *process, int signal)
{
    process->is_stopped = signal != SIGCONT;
    process->has_news = true;
    process->status = signal == SIGCONT ? __W_CONTINUED : W_STOPCODE(signal);
    process_tell_parent(process);
}

static void take_default_action(struct process *process, int signal)
{
    if ((process->ignored | HARMLESS) & signal_bit(signal))
        return;
    if (signal_bit(signal) & STOPPING) {
        set_stopped(process, signal);
        return;
    }
    if (signal == SIGPIPE && process == process_of(step.thread) && step.error == EPIPE)
        step_break(
            NO_CRASH,
            (struct fault){
                .format =
                    "writes to a pipe whose read end everyone has closed, and dies of SIGPIPE"});
    step_remark_on("kills %s", process_number(process));
    process_end(process, signal);
}

static bool is_blocked(const struct process *process, const struct thread *thread, int signal)
{
    FOR_THREADS(each)
        if (each->life == LIFE_RUNNING && process_of(each) == process &&
            (!thread || each == thread) && !(each->mask & signal_bit(signal)))
            return false;
    return true;
}

static void send_with(struct process *process, struct thread *thread, int signal, int code,
                      long value)
{
    step_use(key_of(KEY_THREAD, (uint32_t)process_number(process) << 8), UINT8_MAX, TOUCH_STOP);
    step.flags |= STEP_CHANGES;
    if (process->life != LIFE_RUNNING || signal == 0)
        return;
    if (signal == SIGCONT && process->is_stopped)
        set_stopped(process, signal);
    if (!(process->caught & signal_bit(signal)) && !is_blocked(process, thread, signal)) {
        take_default_action(process, signal);
    } else if (!thread) {
        signal_make_pending(process, signal,
                            (struct signal_origin){FIRST_PID + step.thread->process, code, value});
    } else if (signal >= CLASSIC_SIGNALS && (thread->pending & signal_bit(signal))) {
        call_refuse("a queue of real-time signals for one thread");
    } else {
        thread->pending |= signal_bit(signal);
    }
}

void signal_send(struct process *process, struct thread *thread, int signal)
{
    send_with(process, thread, signal, SI_USER, 0);
}

int signal_next(const struct thread *thread)
{
    const uint64_t signals = (thread->pending | process_of(thread)->pending) & ~thread->mask;

    return signals ? __builtin_ctzll(signals) + 1 : 0;
}

/* The oldest of this number, or NULL. */
static struct queued_signal *find_queued(struct process *process, int signal)
{
    for (size_t i = 0; i < MAX_QUEUED_SIGNALS; i++)
        if (process->queued[i].signal == signal)
            return &process->queued[i];
    return NULL;
}

static struct signal_origin take_from_process(struct process *process, int signal)
{
    struct queued_signal *const queued = find_queued(process, signal),
                                *const last = &process->queued[MAX_QUEUED_SIGNALS - 1];
    struct signal_origin origin = {FIRST_PID, SI_USER, 0};

    if (queued) {
        origin = (struct signal_origin){FIRST_PID + queued->sender, queued->code, queued->value};
        memmove(queued, queued + 1, (size_t)(last - queued) * sizeof *queued);
        *last = (struct queued_signal){0};
    } else if (signal < CLASSIC_SIGNALS) {
        origin.sender += process->senders[signal];
        process->senders[signal] = 0;
    }
    if (!find_queued(process, signal))
        process->pending &= ~signal_bit(signal);
    return origin;
}

static struct signal_origin take_signal(struct thread *thread, int signal)
{
    if (!(thread->pending & signal_bit(signal)))
        return take_from_process(process_of(thread), signal);
    thread->pending &= ~signal_bit(signal);
    return (struct signal_origin){FIRST_PID + thread->process, SI_TKILL, 0};
}

static uint64_t mask_at(const void *set)
{
    uint64_t mask;

    memcpy(&mask, set, sizeof mask);
    return mask & ~UNBLOCKABLE;
}

bool signal_deliver(struct thread *thread, int signal)
{
    const struct sigaction *const action = &library->actions[signal];

    reply.origin = take_signal(thread, signal);
    if (!(process_of(thread)->caught & signal_bit(signal))) {
        take_default_action(process_of(thread), signal);
        return false;
    }
    reply.signal = signal;
    reply.mask = thread->mask;
    thread->mask |=
        mask_at(&action->sa_mask) | (action->sa_flags & SA_NODEFER ? 0 : signal_bit(signal));
    thread->handlers++;
    if (action->sa_flags & (int)SA_RESETHAND) {
        process_of(thread)->caught &= ~signal_bit(signal);
        memory_touch(action, sizeof *action); /* the library resets it */
    }
    step_remark("runs its handler for %s", signal);
    return true;
}

bool signal_restarts(int signal)
{
    return library->actions[signal].sa_flags & SA_RESTART;
}

static long return_from_handler(struct thread *thread, int choice)
{
    (void)choice;
    thread->mask = (uint64_t)thread->arguments[0];
    thread->handlers--;
    return 0;
}

const struct call call_handler_return = {"sigreturn", "l", CALL_STEP | CALL_SETUP,
                                         .run = return_from_handler};

static long run_sigaction(struct thread *thread, int choice)
{
    struct process *const process = process_of(thread);
    const long signal = thread->arguments[0];
    const struct sigaction *const action = as_pointer(thread->arguments[1]);
    const uint64_t bit = signal_bit(signal);

    (void)choice;
    if (signal == SIGCHLD && (action->sa_flags & SA_NOCLDWAIT))
        return call_refuse("SA_NOCLDWAIT");
    copy_out((long)&library->actions[signal], action, sizeof *action);
    process->caught = (process->caught & ~bit) |
                      (action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN ? bit : 0);
    process->ignored = (process->ignored & ~bit) | (action->sa_handler == SIG_IGN ? bit : 0);
    while (process->pending & process->ignored & bit)
        take_from_process(process, (int)signal);
    FOR_THREADS(each)
        if (process_of(each) == process)
            each->pending &= ~(process->ignored & bit);
    if (signal == SIGCHLD) {
        step_use(key_of(KEY_PROCESS, 0), MAX_THREADS, TOUCH_READ);
        REALLY("ignore children", action->sa_handler == SIG_IGN);
    }
    return 0;
}

const struct call call_sigaction = {"sigaction", "ip", CALL_STEP | CALL_SETUP,
                                    .run = run_sigaction};

/* The variant is the si_code. */
static long run_kill(struct thread *thread, int choice)
{
    const long pid = thread->arguments[0], signal = thread->arguments[1],
               value = thread->arguments[2];
    const int code = thread->call->variant;
    struct process *const own = process_of(thread);
    const long group = pid == 0 ? own->group : -pid - FIRST_PID;
    bool found = false, includes_self = false;

    (void)choice;
    if (signal < 0 || signal >= NSIG)
        return call_fail(EINVAL);
    if (pid <= 0 && code == SI_QUEUE)
        return call_fail(ESRCH);
    if (pid <= 0)
        step_use(key_of(KEY_PROCESS, 0), MAX_THREADS, TOUCH_READ);
    else
        step_use(key_of(KEY_PROCESS, (uint32_t)(pid - FIRST_PID)), 1, TOUCH_READ);
    FOR_PROCESSES(each) {
        if (each->life == LIFE_NONE || !(pid > 0     ? pid == FIRST_PID + process_number(each)
                                         : pid == -1 ? each != own
                                                     : each->group == group))
            continue;
        found = true;
        includes_self |= each == own;
        if (each != own)
            send_with(each, NULL, (int)signal, code, value);
    }
    if (includes_self)
        send_with(own, NULL, (int)signal, code, value);
    return found || pid == FIRST_PID - 1 ? 0 : call_fail(pid == 1 ? EPERM : ESRCH);
}

const struct call call_kill = {"kill", "ii", CALL_STEP | CALL_TESTS, .run = run_kill};

static long run_raise(struct thread *thread, int choice)
{
    (void)choice;
    if (thread->arguments[0] < 0 || thread->arguments[0] >= NSIG)
        return call_fail(EINVAL);
    signal_send(process_of(thread), thread, (int)thread->arguments[0]);
    return 0;
}

static long run_pthread_kill(struct thread *thread, int choice)
{
    const size_t number = (size_t)thread->arguments[0] - 1;

    (void)choice;
    if (thread->arguments[1] < 0 || thread->arguments[1] >= NSIG)
        return EINVAL;
    step_use(key_of(KEY_THREAD, (uint32_t)thread->process << 8 | (uint8_t)number), 1, TOUCH_STOP);
    if (number < MAX_THREADS && kernel->threads[number].life == LIFE_RUNNING &&
        kernel->threads[number].process == thread->process)
        signal_send(process_of(thread), &kernel->threads[number], (int)thread->arguments[1]);
    return 0;
}

/* The variant is 1 for pthread_sigmask, which returns its error. */
static long run_sigprocmask(struct thread *thread, int choice)
{
    const long how = thread->arguments[0];
    const uint64_t old = thread->mask;

    (void)choice;
    if (thread->arguments[1]) {
        const uint64_t mask = mask_at(as_pointer(thread->arguments[1]));

        if (how != SIG_BLOCK && how != SIG_UNBLOCK && how != SIG_SETMASK)
            return thread->call->variant ? EINVAL : call_fail(EINVAL);
        thread->mask = how == SIG_BLOCK ? old | mask : how == SIG_UNBLOCK ? old & ~mask : mask;
        if ((old ^ thread->mask) & signal_bit(SIGCHLD))
            step_use(key_of(KEY_PROCESS, 0), MAX_THREADS, TOUCH_READ);
    }
    return !thread->arguments[2] || copy_out(thread->arguments[2], &old, sizeof old) ? 0 : -1;
}

static long run_sigpending(struct thread *thread, int choice)
{
    const uint64_t pending = thread->pending | process_of(thread)->pending;

    (void)choice;
    return copy_out(thread->arguments[0], &pending, sizeof pending) ? 0 : -1;
}

static bool is_new(const struct thread *thread)
{
    return thread->phase == PHASE_NEW;
}

/* Only a handler ends the wait. The old mask, which is kept in `result`, comes back after that. */
static long run_sigsuspend(struct thread *thread, int choice)
{
    (void)choice;
    if (!thread->arguments[0])
        return call_fail(EFAULT);
    thread->result = (long)thread->mask;
    thread->mask = mask_at(as_pointer(thread->arguments[0]));
    thread->phase = PHASE_ASLEEP;
    thread->has_entered = true;
    return call_stay();
}

const struct call call_sigsuspend = {"sigsuspend", "t",
                                     CALL_STEP | CALL_EINTR | CALL_CANCELS | CALL_OUTLASTS,
                                     run_sigsuspend, .ready = is_new};

static uint64_t awaited_signals(const struct thread *thread)
{
    if (!space_is_shared(as_pointer(thread->arguments[0])))
        process_enter(thread->process);
    return (thread->pending | process_of(thread)->pending) &
           mask_at(as_pointer(thread->arguments[0]));
}

static bool sigwait_is_ready(const struct thread *thread)
{
    return !thread->arguments[0] || awaited_signals(thread);
}

/* The variant is 1 for sigwaitinfo. */
static long run_sigwait(struct thread *thread, int choice)
{
    siginfo_t information;

    (void)choice;
    if (!thread->arguments[0])
        return call_fail(EFAULT);

    const int signal = __builtin_ctzll(awaited_signals(thread)) + 1;
    const struct signal_origin origin = take_signal(thread, signal);

    describe_signal(&information, signal, &origin);
    if (!thread->call->variant)
        return copy_out(thread->arguments[1], &information.si_signo, sizeof(int)) ? 0 : EFAULT;
    return !thread->arguments[1] || copy_out(thread->arguments[1], &information, sizeof information)
               ? information.si_signo
               : -1;
}

/* Unless sleeps are trusted, no time passes before it rings. */
static long set_alarm(struct process *process, int64_t time, int64_t interval)
{
    const int64_t left = process->alarm;

    process->has_alarm = time > 0;
    process->alarm = time;
    process->alarm_interval = time > 0 ? interval : 0;
    return (left + SECOND - 1) / SECOND;
}

static long run_alarm(struct thread *thread, int choice)
{
    (void)choice;
    return set_alarm(process_of(thread), (unsigned)thread->arguments[0] * SECOND, 0);
}

static long run_setitimer(struct thread *thread, int choice)
{
    const struct itimerval *const timer = as_pointer(thread->arguments[1]);

    (void)choice;
    if (thread->arguments[0] != ITIMER_REAL || !timer || thread->arguments[2])
        return call_refuse("setitimer, other than to set ITIMER_REAL");
    set_alarm(process_of(thread),
              nanoseconds_of(&(struct timespec){timer->it_value.tv_sec,
                                                timer->it_value.tv_usec % 1000000 * MICROSECOND}),
              nanoseconds_of(&(struct timespec){
                  timer->it_interval.tv_sec, timer->it_interval.tv_usec % 1000000 * MICROSECOND}));
    return 0;
}

void alarm_ring(struct process *process)
{
    set_alarm(process, process->alarm_interval, process->alarm_interval);
    signal_send(process, NULL, SIGALRM);
}

// clang-format off
const struct call *const signal_calls[] = {
    &call_kill,
    &call_sigsuspend,
    ROW("sigqueue", "iil", CALL_STEP | CALL_TESTS, run_kill, .variant = SI_QUEUE),
    ROW("raise", "i", CALL_STEP, .run = run_raise),
    ROW("pthread_kill", "li", CALL_STEP, .run = run_pthread_kill),
    ROW("sigprocmask", "it8", CALL_STEP, .run = run_sigprocmask),
    ROW("pthread_sigmask", "it8", CALL_STEP, run_sigprocmask, .variant = 1),
    ROW("sigpending", "8", CALL_STEP | CALL_TESTS, .run = run_sigpending),
    ROW("pause", "", CALL_STEP | CALL_EINTR | CALL_CANCELS | CALL_OUTLASTS, run_sigsuspend, .ready = is_never_ready),
    ROW("sigwait", "t4", CALL_STEP | CALL_CANCELS | CALL_OUTLASTS, run_sigwait, .ready = sigwait_is_ready),
    ROW("sigwaitinfo", "t8", CALL_STEP | CALL_EINTR | CALL_CANCELS | CALL_OUTLASTS, run_sigwait, sigwait_is_ready, .variant = 1),
    ROW("alarm", "i", CALL_STEP, .run = run_alarm),
    ROW("setitimer", "itp", CALL_STEP, .run = run_setitimer),
    NULL,
};
// clang-format on
