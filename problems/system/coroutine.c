#include "problems/system/coroutine.h"

#include "problems/system/guard.h"
#include "shm/driver.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* One mapping, from low addresses to high:  guard | stack | private struct | guard.
 * The stack grows down from the private struct, so a worker's state is one run of bytes. */
enum {
    GUARD_SIZE = 1 << 20,
    STACK_SIZE = 1 << 18,
    PROBLEM_SIZE = 16, /* for problem_private, just below the private struct */
    DIRT_DEPTH = 1024, /* how far below its last stop a worker is assumed to have written */
};

/* AddressSanitizer, where the program has it. */
void __asan_unpoison_memory_region(const volatile void *address, size_t size) __attribute__((weak));
void *__asan_get_current_fake_stack(void) __attribute__((weak));
const char *__asan_default_options(void);

/* That option moves locals off the stack, where different states would look the same. */
const char *__asan_default_options(void)
{
    return "detect_stack_use_after_return=0";
}

static struct {
    struct instance *instance;
    unsigned char *mapping;
    unsigned char *own;   /* the top of the stack */
    unsigned char *dirty; /* the lowest byte that any worker has had in use at a stop */
    int *old_private;
    struct context host, guest;

    /* Arguments and results. They are here so that they leave no trace on the worker's stack. */
    int worker, round, result;
    bool fresh;
    enum stop stop;
    site_id site; /* of the operation before */
    struct turn *turn;
    struct error *fault;
} co;

static unsigned char *stack_start(void)
{
    return co.mapping + GUARD_SIZE;
}

static unsigned char *state_end(void)
{
    return stack_start() + STACK_SIZE;
}

static void leave(enum stop stop)
{
    co.stop = stop;
    context_switch(&co.guest, &co.host);
}

static void fail(const struct error *error)
{
    if (co.fault->kind == ERROR_NONE)
        *co.fault = *error;
    leave(STOP_FAULT);
}

static int operate(const struct op *op)
{
    co.turn->op = *op;
    leave(STOP_OPERATION);
    return co.result;
}

static void collect(const struct event *event)
{
    turn_add_event(co.turn, event, co.worker);
}

static void run_round(void)
{
    instance_round(co.instance, co.worker, co.round, co.fresh);
    leave(STOP_END_OF_ROUND);
}

static void run_init_functions(void)
{
    instance_init(co.instance, co.fault);
    leave(STOP_END_OF_ROUND);
}

static void trapped(const struct trap *trap)
{
    struct error error = {0};

    guard_explain(trap, co.site, &error);
    fail(&error);
}

/* What was left below the stack pointer would turn up as padding in later frames, and make equal
 * states look different. */
static void wipe_below(unsigned char *bottom)
{
    unsigned char *const from =
        co.dirty - DIRT_DEPTH < stack_start() ? stack_start() : co.dirty - DIRT_DEPTH;

    if (__asan_unpoison_memory_region) /* its record is of whichever worker ran last */
        __asan_unpoison_memory_region(stack_start(), STACK_SIZE);
    if (from < bottom)
        memset(from, 0, (size_t)(bottom - from));
}

static enum stop enter(int worker, struct turn *turn, struct error *fault)
{
    co.worker = worker;
    co.turn = turn;
    co.fault = fault;
    guard_enter();
    context_switch(&co.host, &co.guest);
    guard_leave();
    if (co.stop == STOP_OPERATION && context_bottom < co.dirty)
        co.dirty = context_bottom;
    return fault->kind == ERROR_NONE ? co.stop : STOP_FAULT;
}

static void prepare(void (*function)(void))
{
    wipe_below(co.own);
    context_make(&co.guest, stack_start(), (size_t)(co.own - stack_start()), function);
}

enum stop coroutine_begin(int worker, int round, bool fresh, struct turn *turn, struct error *fault)
{
    prepare(run_round);
    if (fresh) {
        memset(co.own, 0, (size_t)(state_end() - co.own));
        co.site = NO_SITE;
    }
    co.round = round;
    co.fresh = fresh;
    return enter(worker, turn, fault);
}

enum stop coroutine_resume(int worker, int result, struct turn *turn, struct error *fault)
{
    co.result = result;
    return enter(worker, turn, fault);
}

const void *coroutine_bytes(size_t *size)
{
    *size = (size_t)(state_end() - context_bottom);
    if (__asan_unpoison_memory_region) /* they include the red zones between its locals */
        __asan_unpoison_memory_region(context_bottom, *size);
    return context_bottom;
}

const struct context *coroutine_context(void)
{
    return &co.guest;
}

void coroutine_restore(const void *bytes, size_t size, const struct context *context, site_id site)
{
    wipe_below(state_end() - size);
    memcpy(state_end() - size, bytes, size);
    co.guest = *context;
    co.site = site;
}

static bool run_init(struct error *error)
{
    struct turn turn = {0};

    prepare(run_init_functions);

    const enum stop stop = enter(0, &turn, error);
    objects_end_init();
    if (stop == STOP_OPERATION)
        return instance_refuse_in_init(turn.op.site, op_info(turn.op.kind)->name, error);
    if (stop != STOP_FAULT && turn.event_count > 0)
        return instance_refuse_in_init(turn.events[0].site, NULL, error);
    memset(stack_start(), 0, STACK_SIZE);
    return stop != STOP_FAULT;
}

bool coroutine_open(struct instance *instance, struct error *error)
{
    static struct driver driver;
    const size_t own_size = (instance->workload->solution->own_size + 15) / 16 * 16 + PROBLEM_SIZE;

    if (__asan_get_current_fake_stack && __asan_get_current_fake_stack())
        return error_invalid(error,
                             "the checker cannot see local variables that AddressSanitizer "
                             "has moved: take detect_stack_use_after_return out of ASAN_OPTIONS");

    void *mapping =
        mmap(NULL, 2 * GUARD_SIZE + STACK_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapping == MAP_FAILED)
        return error_call(error, "mmap", errno);
    co.mapping = mapping;
    co.instance = instance;
    co.dirty = co.own = state_end() - own_size;
    co.site = NO_SITE;
    if (mprotect(stack_start(), STACK_SIZE, PROT_READ | PROT_WRITE) != 0)
        return error_call(error, "mprotect", errno);

    driver = (struct driver){&instance->objects, operate, collect, fail, .scheduled = true};
    driver_install(&driver);
    instance_enter(instance, co.own + PROBLEM_SIZE);
    co.old_private = problem_private;
    problem_private = (int *)co.own;

    const struct memory_map map = {.stack_guard = {co.mapping, GUARD_SIZE},
                                   .own_guard = {state_end(), GUARD_SIZE}};
    return guard_open(instance, map, trapped, error) && run_init(error) && guard_seal(error);
}

void coroutine_close(void)
{
    guard_close();
    driver_install(NULL);
    if (co.mapping) {
        wipe_below(stack_start());                             /* for AddressSanitizer's sake */
        (void)munmap(co.mapping, 2 * GUARD_SIZE + STACK_SIZE); /* fails only if never mapped */
    }
    if (co.old_private)
        problem_private = co.old_private;
    co.mapping = NULL;
    co.old_private = NULL;
}
