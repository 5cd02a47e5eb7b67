#include "loader/solution/worker-guard.h"

#include "base/status.h"
#include "loader/solution/loaded.h"
#include "model/trap.h"
#include "shm/driver.h"

#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    NEAR_THE_STACK = 1 << 16
};

static const struct loaded_file *loaded;
static struct memory_map map;

/* The worker is about to end, and a solution calls nothing that holds the heap's lock, so this may
 * do what other signal handlers must not. */
static void report(const siginfo_t *info, const void *context)
{
    const struct trap trap = trap_from(info, context);
    struct error error = {0};

    map.stack_guard =
        (struct region){(char *)trap.stack - NEAR_THE_STACK, (size_t)2 * NEAR_THE_STACK};
    trap_explain(&trap, &map, NO_SITE, &error);
    loaded_locate_error(loaded, &error);
    error.detail = NULL; /* it would point into this process */
    driver_fail(&error);
    complain("%s", error.message); /* a benchmark has no driver to tell */
}

static void on_crash(int signal, siginfo_t *info, void *context)
{
    if (info->si_code > 0 || info->si_pid == getpid()) /* nobody else has sent it */
        report(info, context);
    (void)raise(signal); /* the action is the default again */
}

static void on_tick(int signal, siginfo_t *info, void *context)
{
    static unsigned operations, idle_ticks;

    (void)signal;
    idle_ticks = driver_operations() == operations ? idle_ticks + 1 : 0;
    operations = driver_operations();
    if (idle_ticks > TRAP_TICKS_ALLOWED)
        report(info, context);
}

static bool catch_crashes(struct error *error)
{
    static const int signals[] = {SIGSEGV, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
    static char handler_stack[1 << 20]; /* libdw reads a line table on the stack */
    const struct sigaction action = {.sa_sigaction = on_crash,
                                     .sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND)};

    if (sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL) != 0)
        return error_call(error, "sigaltstack", errno);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (sigaction(signals[i], &action, NULL) != 0)
            return error_call(error, "sigaction", errno);
    return true;
}

/* Without a driver, nothing counts the operations. */
static bool catch_loops(struct error *error)
{
    const struct sigaction action = {.sa_sigaction = on_tick,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    const struct timeval tick = {.tv_usec = TRAP_TICK_MICROSECONDS};

    if (!lab_driver)
        return true;
    if (sigaction(SIGVTALRM, &action, NULL) != 0)
        return error_call(error, "sigaction", errno);
    return setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL) == 0 ||
           error_call(error, "setitimer", errno);
}

/* A build that prints may write a variable that the silent one, which was checked, has dropped. */
static bool catch_writes(const struct loaded_build *build, struct error *error)
{
    return (build == &loaded->real && loaded->silent.solution) ||
           mprotect(build->globals.base, build->globals.size, PROT_READ) == 0 ||
           error_call(error, "mprotect", errno);
}

void guard_worker(const struct instance *instance)
{
    const struct loaded_build *build;
    struct error error = {0};

    loaded = loaded_at(instance->workload->solution, &build);
    if (!loaded)
        return;
    map.objects = &instance->objects;
    memory_map_find_solution(&map, build->solution);
    if (!catch_crashes(&error) || !catch_loops(&error) || !catch_writes(build, &error))
        driver_fail(&error);
}
