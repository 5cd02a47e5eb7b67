/* Before a user's file runs on real processes, and while it does. */
#include "cli/own/loaded.h"
#include "cli/own/own.h"
#include "cli/search.h"
#include "cli/status.h"
#include "explore/coroutine.h"
#include "explore/trap.h"
#include "shm/driver.h"

#include <sys/mman.h>
#include <unistd.h>

enum {
    FEW_WORKERS = 5,
    SMALL_SIZE = 8,
    REHEARSAL_STATES = 20000,
    REHEARSAL_MEMORY = 128 << 20,
    NEAR_THE_STACK = 1 << 16,
};

static struct terrain terrain;

/* The sizes that were asked for, where they are small, and otherwise those of a check. */
static bool plan_small(struct request *small, struct error *error)
{
    const struct problem *problem = small->problem;
    const struct workload asked = small->workload;
    const bool few = workload_workers(&asked) <= FEW_WORKERS;
    struct error unfit = {0};

    for (size_t i = 0; i < problem->option_count; i++) {
        const int most = few ? SMALL_SIZE : problem->options[i].for_check;

        small->sizes[i] = asked.sizes[i] < most ? asked.sizes[i] : most;
    }
    if (problem_plan(problem, asked.solution, small->sizes, true, &small->workload, &unfit))
        return true;
    for (size_t i = 0; i < problem->option_count; i++)
        small->sizes[i] = UNSET;
    return problem_plan(problem, asked.solution, small->sizes, true, &small->workload, error);
}

static bool search_briefly(const struct request *request, struct error *error)
{
    const struct explore_settings brief = {
        .max_states = REHEARSAL_STATES, .max_memory = REHEARSAL_MEMORY, .glance = true};
    struct request small = *request;
    struct exploration found = {0};
    const bool ok =
        plan_small(&small, error) && (workload_workers(&small.workload) > MAX_SCHEDULED_WORKERS ||
                                      search_request(&found, &small, brief, error));

    exploration_free(&found);
    return ok;
}

/* In a run, init has no guard, and its crash would be the supervisor's. */
static bool try_init(const struct request *request, struct error *error)
{
    struct workload workload = request->workload;
    struct stage stage;

    workload.solution = own_for_explorer(workload.solution);

    const bool ok = stage_open(&stage, &workload, error) && coroutine_open(&stage, error);
    coroutine_close();
    stage_close(&stage);
    own_blame(error);
    return ok;
}

/* The worker is about to end, and the trap came from plain code that holds none of the C library's
 * locks, so this handler may do what others must not. */
static void on_crash(int signal, siginfo_t *info, void *context)
{
    const struct trap trap = trap_from(info, context);
    struct error error = {0};

    if (info->si_code > 0 || info->si_pid == getpid()) { /* nobody else has sent it */
        terrain.stack_moat =
            (struct region){(char *)trap.stack - NEAR_THE_STACK, (size_t)2 * NEAR_THE_STACK};
        trap_explain(&trap, &terrain, NO_SITE, &error);
        own_blame(&error);
        error.detail = NULL; /* it would point into this process */
        driver_fail(&error);
        complain("%s", error.message); /* a benchmark has no driver to tell */
    }
    (void)raise(signal); /* the action is the default again */
}

static void guard_worker(void)
{
    static const int signals[] = {SIGSEGV, SIGFPE, SIGILL, SIGTRAP, SIGABRT};
    static char handler_stack[1 << 17];
    const struct sigaction action = {.sa_sigaction = on_crash,
                                     .sa_flags = (int)(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND)};
    struct error error = {0};

    if (sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, NULL) != 0)
        error_call(&error, "sigaltstack", errno);
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (sigaction(signals[i], &action, NULL) != 0)
            error_call(&error, "sigaction", errno);

    /* Where the file prints, this build may write a variable that the silent one has no use for. */
    if (!own_loaded.silent.solution &&
        mprotect(terrain.globals.base, terrain.globals.size, PROT_READ) != 0)
        error_call(&error, "mprotect", errno);
    if (error.kind != ERROR_NONE)
        driver_fail(&error);
}

bool own_rehearse(struct request *request, struct error *error)
{
    if (request->workload.solution != own_loaded.real.solution)
        return true;
    terrain_find_solution(&terrain, request->workload.solution);
    request->workload.prepare_worker = guard_worker;
    return try_init(request, error) && search_briefly(request, error);
}
