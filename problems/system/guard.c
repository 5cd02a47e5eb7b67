#include "problems/system/guard.h"

#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM};

static struct {
    struct memory_map map;
    void (*trapped)(const struct trap *);
    struct sigaction old_actions[COUNT_OF(signals)];
    size_t actions_set;
    stack_t old_stack;
    volatile sig_atomic_t inside, ticks;
} guard;

void guard_enter(void)
{
    guard.ticks = 0;
    guard.inside = true;
}

void guard_leave(void)
{
    guard.inside = false;
}

static void on_signal(int signal, siginfo_t *info, void *context)
{
    if (signal == SIGVTALRM && (!guard.inside || ++guard.ticks <= TRAP_TICKS_ALLOWED))
        return;

    const struct trap trap = trap_from(info, context);
    if (guard.inside)
        guard.trapped(&trap);

    /* The lab's own fault, or a signal from outside: let it take its usual course. */
    for (size_t i = 0; i < guard.actions_set; i++)
        if (signals[i] == signal && sigaction(signal, &guard.old_actions[i], NULL) == 0)
            (void)raise(signal);
}

bool guard_open(const struct instance *instance, struct memory_map map,
                void (*trapped)(const struct trap *), struct error *error)
{
    static char handler_stack[1 << 17]; /* the worker's own may be what has run out */
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | SA_NODEFER};
    const struct timeval tick = {.tv_usec = TRAP_TICK_MICROSECONDS};

    if (sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack},
                    &guard.old_stack) != 0)
        return error_call(error, "sigaltstack", errno);
    guard.map = map;
    guard.map.objects = &instance->objects;
    memory_map_find_solution(&guard.map, instance->workload->solution);
    guard.trapped = trapped;
    for (; guard.actions_set < COUNT_OF(signals); guard.actions_set++)
        if (sigaction(signals[guard.actions_set], &action, &guard.old_actions[guard.actions_set]) !=
            0)
            return error_call(error, "sigaction", errno);
    if (setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL) != 0)
        return error_call(error, "setitimer", errno);
    return true;
}

bool guard_seal(struct error *error)
{
    const struct region *arena = &guard.map.objects->arena, *globals = &guard.map.globals;

    if (guard.map.thread_locals)
        return error_invalid(error, "the solution has a thread-local variable, which the checker "
                                    "cannot follow: keep a worker's own data in lab_own()");
    if (mprotect(arena->base, arena->size, PROT_NONE) != 0 ||
        (globals->size && mprotect(globals->base, globals->size, PROT_READ) != 0))
        return error_call(error, "mprotect", errno);
    return true;
}

/* Each of these calls undoes one that has succeeded, with the values that it gave. */
void guard_close(void)
{
    if (!guard.map.objects)
        return;
    (void)setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
    if (guard.map.globals.size)
        (void)mprotect(guard.map.globals.base, guard.map.globals.size, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < guard.actions_set; i++)
        (void)sigaction(signals[i], &guard.old_actions[i], NULL);
    (void)sigaltstack(&guard.old_stack, NULL);
    memset(&guard, 0, sizeof guard);
}

void guard_explain(const struct trap *trap, site_id after, struct error *error)
{
    trap_explain(trap, &guard.map, after, error);
}
