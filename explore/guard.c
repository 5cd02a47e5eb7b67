#include "explore/guard.h"

#include "procs/child.h"

#include <dlfcn.h>
#include <link.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <ucontext.h>
#include <unistd.h>

/* A second of processor time between two operations is a loop that never ends. */
enum {
    TICK_MICROSECONDS = 250000,
    TICKS_ALLOWED = 4,
};

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM};

static struct {
    const struct stage *stage;
    struct moats moats;
    void (*trapped)(const struct trap *);
    struct sigaction old_actions[COUNT_OF(signals)];
    size_t actions_set;
    stack_t old_stack;
    struct region globals; /* of a solution that was loaded from a file */
    bool thread_locals;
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

static const void *instruction(const ucontext_t *context)
{
#if defined(__x86_64__)
    return (const void *)context->uc_mcontext.gregs[REG_RIP]; // NOLINT(performance-no-int-to-ptr)
#elif defined(__aarch64__)
    return (const void *)context->uc_mcontext.pc; // NOLINT(performance-no-int-to-ptr)
#else
    (void)context;
    return NULL;
#endif
}

static void on_signal(int signal, siginfo_t *info, void *context)
{
    if (signal == SIGVTALRM && (!guard.inside || ++guard.ticks <= TICKS_ALLOWED))
        return;
    if (guard.inside)
        guard.trapped(&(struct trap){signal, info->si_addr, instruction(context)});

    /* The lab's own fault, or a signal from outside: let it take its usual course. */
    for (size_t i = 0; i < guard.actions_set; i++)
        if (signals[i] == signal && sigaction(signal, &guard.old_actions[i], NULL) == 0)
            (void)raise(signal);
}

bool guard_open(const struct stage *stage, struct moats moats, void (*trapped)(const struct trap *),
                struct error *error)
{
    static char handler_stack[1 << 17]; /* the worker's own may be what has run out */
    const struct sigaction action = {.sa_sigaction = on_signal,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | SA_NODEFER};
    const struct timeval tick = {.tv_usec = TICK_MICROSECONDS};

    if (sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack},
                    &guard.old_stack) != 0)
        return error_call(error, "sigaltstack", errno);
    guard.stage = stage;
    guard.moats = moats;
    guard.trapped = trapped;
    for (; guard.actions_set < COUNT_OF(signals); guard.actions_set++)
        if (sigaction(signals[guard.actions_set], &action, &guard.old_actions[guard.actions_set]) !=
            0)
            return error_call(error, "sigaction", errno);
    if (setitimer(ITIMER_VIRTUAL, &(struct itimerval){tick, tick}, NULL) != 0)
        return error_call(error, "setitimer", errno);
    return true;
}

static bool contains(struct region region, const void *address)
{
    return (uintptr_t)address - (uintptr_t)region.base < region.size;
}

static struct region pages(uintptr_t start, uintptr_t end)
{
    const uintptr_t page = (uintptr_t)getpagesize();

    start = start / page * page;
    end = (end + page - 1) / page * page;
    return (struct region){(void *)start, end - start}; // NOLINT(performance-no-int-to-ptr)
}

/* Look for the loaded file that holds the solution's descriptor. The first is the program itself,
 * whose globals the lab needs; the tests load the built-in solutions as files, to guard them too.
 */
static int find_globals(struct dl_phdr_info *file, size_t size, void *solution)
{
    uintptr_t start = 0, end = 0;
    bool found = false, thread_locals = false;

    (void)size;
    for (const ElfW(Phdr) *part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum;
         part++) {
        const uintptr_t from = file->dlpi_addr + part->p_vaddr, to = from + part->p_memsz;

        thread_locals |= part->p_type == PT_TLS;
        found |= part->p_type == PT_LOAD && contains(pages(from, to), solution);
        if (part->p_type == PT_LOAD && (part->p_flags & PF_W)) { /* the last has .data and .bss */
            start = from;
            end = to;
        }
    }
    if (found && file->dlpi_name[0]) {
        guard.globals = pages(start, end);
        guard.thread_locals = thread_locals;
    }
    return found;
}

bool guard_seal(struct error *error)
{
    const struct region *arena = &guard.stage->objects.arena;

    (void)dl_iterate_phdr(find_globals, (void *)guard.stage->workload->solution);
    if (guard.thread_locals)
        return error_invalid(error, "the solution has a thread-local variable, which the checker "
                                    "cannot follow: keep a worker's own data in lab_own()");
    if (mprotect(arena->base, arena->size, PROT_NONE) != 0 ||
        (guard.globals.size && mprotect(guard.globals.base, guard.globals.size, PROT_READ) != 0))
        return error_call(error, "mprotect", errno);
    return true;
}

/* Each of these calls undoes one that has succeeded, with the values that it gave. */
void guard_close(void)
{
    if (!guard.stage)
        return;
    (void)setitimer(ITIMER_VIRTUAL, &(struct itimerval){0}, NULL);
    if (guard.globals.size)
        (void)mprotect(guard.globals.base, guard.globals.size, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < guard.actions_set; i++)
        (void)sigaction(signals[i], &guard.old_actions[i], NULL);
    (void)sigaltstack(&guard.old_stack, NULL);
    memset(&guard, 0, sizeof guard);
}

static void explain_access(const void *address, const char *when, struct error *error)
{
    const struct objects *objects = &guard.stage->objects;
    const int object = objects_find(objects, address);
    Dl_info symbol;

    if (objects_in_arena(objects, address))
        error_invalid(error,
                      "the solution makes a plain access to %s%s. Other processes can come between "
                      "such accesses, unseen by the checker: make the member a lab_word, and use "
                      "lab_load and lab_store",
                      object == NO_OBJECT ? "shared memory" : objects->items[object].name, when);
    else if (contains(guard.globals, address))
        error_invalid(error,
                      "the solution writes to %s%s. After fork each process has its own copy of a "
                      "global or static variable, so nobody else sees it: use a lab_word in the "
                      "shared struct or, for a worker's own data, lab_own()",
                      dladdr(address, &symbol) && symbol.dli_sname ? symbol.dli_sname
                                                                   : "a global or static variable",
                      when);
    else if (contains(guard.moats.stack, address))
        error_invalid(error,
                      "the solution overflows its stack%s: look for endless recursion, or a "
                      "huge local array",
                      when);
    else if (contains(guard.moats.own, address))
        error_invalid(error,
                      "the solution reaches past its private struct%s: set .own_size to the "
                      "size of what lab_own() points to, and check the indices of its arrays",
                      when);
    else
        error_invalid(error,
                      "the solution crashes with SIGSEGV%s: look for a null or wild pointer, "
                      "or an index far out of range",
                      when);
}

void guard_explain(const struct trap *trap, site_id after, struct error *error)
{
    char when[SENTENCE_SIZE] = "";

    if (after != NO_SITE)
        append(when, sizeof when, ", after its operation at %s", site_brief(after));
    if (trap->signal == SIGSEGV)
        explain_access(trap->address, when, error);
    else if (trap->signal == SIGVTALRM)
        error_invalid(
            error,
            "the solution loops for ever without reaching a shared operation%s. "
            "Nothing can end such a loop: read the shared word again, with lab_load, each "
            "time round",
            when);
    else
        error_invalid(
            error, "the solution crashes with %s%s: look for %s", signal_name(trap->signal), when,
            trap->signal == SIGFPE    ? "a division by zero"
            : trap->signal == SIGABRT ? "a failed assert, or a local array that overflows"
                                      : "a null pointer, a division by zero or a missing return");
    error->code = trap->code;
}
