#include "programs/machine/access.h"

#include "base/intern.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"
#include "programs/library/data.h"
#include "programs/machine/busy-loops.h"
#include "programs/machine/stacks.h"

#include <string.h>

enum {
    MOST_BLOCKS = 1 << 26, /* in one step, so that every step ends */
    FIRST_LOOK = 64,
    LOOKS = 24, /* at one place, for the state that was there before */

    /* In a row of plain blocks: when it is taken for a busy loop, and how often that is noted. */
    BUSY_FROM = 128,
    BUSY_PERIOD = 512,

    WORK_OF_A_HOOK = 4,
    WORK_OF_AN_ACCESS = 16, /* besides that */
};

static uint64_t hooks, hooks_at_start, blocks_left;
static uint64_t accesses, skipped_hooks, earlier_work;
static bool has_stopped;

/* The latest write, which may not have been made yet. */
static struct {
    const void *address;
    size_t size;
    uint64_t hook;
    uint64_t old; /* its first bytes, if it is to be seen whether they change */
    bool is_watched;
} latest;

/* Brent's way to find a cycle: remember a state, compare later ones with it, and now and then
 * remember a new one. To compare stacks is cheap, so that comes first. */
static struct {
    uint64_t countdown, period;
    code_site site;
    int looks;
    uint32_t stack;
    memory_version state;
} loop;

/* How many plain blocks have come in a row, and at how many to look next. */
static struct row {
    uint64_t length, next_look;
} row;

static bool stop(struct caller caller, const struct call *call, long a, long b, long c)
{
    request = (struct call_request){call, caller, {a, b, c}, 0};
    has_stopped = true;
    return true;
}

static void settle_latest_write(void)
{
    if (latest.is_watched && memcmp(latest.address, &latest.old, latest.size) != 0)
        step.flags |= STEP_CHANGES;
    latest.is_watched = false;
}

static void note_write(const void *address, size_t size, bool is_own)
{
    settle_latest_write();
    latest.address = address;
    latest.size = size;
    latest.hook = hooks;
    if (is_own)
        return;
    memory_touch(address, size);
    if (size > sizeof latest.old)
        step.flags |= STEP_CHANGES;
    latest.is_watched = !(step.flags & STEP_CHANGES);
    if (latest.is_watched)
        memcpy(&latest.old, address, size);
}

static bool is_constant(const struct thread *thread, const void *address)
{
    return space_offset(address) >= SPACE_SIZE ||
           (const unsigned char *)address < world.images[process_of(thread)->image]->data;
}

/* Whether another task, or a signal handler, could touch it too. */
static bool is_exposed(const struct thread *thread, const void *address, unsigned kind)
{
    return (space_is_shared(address) || process_of(thread)->has_threads ||
            may_run_handlers(process_of(thread))) &&
           !(kind & ACCESS_QUIET) && !is_constant(thread, address);
}

/* Returns why it cannot be made, or NULL. */
static const char *note_access(code_site site, const void *address, size_t size, unsigned kind,
                               int *signal)
{
    const struct thread *const thread = step.thread;
    const char *const obstacle =
        access_obstacle(thread, address, size, kind & ACCESS_WRITE, signal);
    const bool is_own = stack_of(address) == thread->stack;

    if (listener.accessed && is_exposed(thread, address, kind))
        listener.accessed(memory_key(thread, address), size, kind, site);
    if (obstacle)
        return obstacle;
    if (kind & ACCESS_WRITE)
        note_write(address, size, is_own);
    if ((kind == ACCESS_READ || (kind & ACCESS_ATOMIC)) && !is_own &&
        !is_constant(thread, address)) {
        step.flags |= STEP_TESTS;
        step.read_at = site;
    }
    if (space_offset(address) >= SPACE_SIZE) /* if it is not there, the fault must come now */
        (void)(*(const volatile char *)address + ((const volatile char *)address)[size - 1]);
    return NULL;
}

bool on_access(struct caller caller, const void *address, size_t size, unsigned kind)
{
    int signal;

    hooks++;
    accesses++;
    latest_site = caller.site;
    if (size == 0)
        return false;
    if ((site_flags[caller.site] & SITE_STOPS) && is_exposed(step.thread, address, kind))
        return stop(caller, &call_access, (long)address, (long)size, kind);

    const char *const obstacle = note_access(caller.site, address, size, kind, &signal);
    return obstacle && stop(caller, &call_crash, signal, (long)obstacle, (long)address);
}

/* To copy a struct, compilers announce the write, then the read, and only then do both. */
static void come_to_access(struct thread *thread)
{
    if (latest.hook + 1 == hooks && space_offset(latest.address) < SPACE_SIZE &&
        !(thread->arguments[ACCESS_KIND] & ACCESS_WRITE) &&
        (size_t)thread->arguments[ACCESS_SIZE] == latest.size)
        thread->result = (long)latest.address;
}

static long make_access(struct thread *thread, int choice)
{
    const long *const a = thread->arguments;
    const void *const address = as_pointer(a[ACCESS_ADDRESS]);
    int signal;

    (void)choice;
    if (thread->result)
        note_write(as_pointer(thread->result), (size_t)a[ACCESS_SIZE],
                   stack_of(as_pointer(thread->result)) == thread->stack);

    const char *const obstacle = note_access(thread->site, address, (size_t)a[ACCESS_SIZE],
                                             (unsigned)a[ACCESS_KIND], &signal);
    step.flags |= a[ACCESS_KIND] != ACCESS_WRITE ? STEP_TESTS : 0;
    if (!obstacle)
        return 0;
    thread->call = &call_crash;
    thread->arguments[CRASH_SIGNAL] = signal;
    thread->arguments[CRASH_FORMAT] = (long)obstacle;
    thread->arguments[CRASH_OBJECT] = (long)address;
    return call_stay();
}

static long go_on(struct thread *thread, int choice)
{
    (void)thread, (void)choice;
    return 0;
}

const struct call call_access = {"access", "pli", CALL_STEP, make_access, .arrive = come_to_access};
const struct call call_loop = {"loop", "", CALL_STEP | CALL_SETUP, .run = go_on};
const struct call call_look = {"look", "", 0, .run = go_on};

bool on_block(struct caller caller)
{
    hooks++;
    latest_site = caller.site;
    if ((site_flags[caller.site] & SITE_LOOPS) || --blocks_left == 0)
        return stop(caller, &call_loop, 0, 0, 0);
    if (!(site_flags[caller.site] & SITE_IS_PLAIN))
        row = (struct row){UINT64_MAX, BUSY_FROM}; /* so this block does not count */
    if (++row.length != row.next_look && --loop.countdown != 0 && caller.site != loop.site)
        return false;
    request = (struct call_request){&call_look, caller, {0}, 0};
    return true;
}

void loops_watch(bool watches)
{
    loop.countdown = loop.period = watches ? FIRST_LOOK : 0;
    loop.site = NO_CODE;
    if (!watches)
        busy_loops_forget();
}

static void look_at_busy_loop(void)
{
    uint64_t skipped = 0;
    const bool goes_on = row.length == BUSY_FROM
                             ? loop.period && busy_loop_begin(step.thread, blocks_left, &skipped)
                             : busy_loop_note(step.thread, row.length - BUSY_FROM);

    hooks += skipped;
    skipped_hooks += skipped;
    blocks_left -= skipped;
    row.length += skipped;
    row.next_look = goes_on ? row.length + BUSY_PERIOD : BUSY_FROM;
}

static void look_for_cycle(void)
{
    const unsigned char *const bottom = space + step.thread->bottom;
    const uint32_t stack = intern_hash(bottom, (size_t)(stack_top(step.thread->stack) - bottom));

    if (loop.countdown == 0) {
        loop.countdown = loop.period *= 2;
        loop.site = request.caller.site;
        loop.looks = 0;
        loop.stack = stack;
        loop.state = 0;
        return;
    }
    if (++loop.looks == LOOKS)
        loop.site = NO_CODE;
    if (stack != loop.stack)
        return;

    const memory_version state = state_save();
    kernel_has_changed = true;
    if (state == loop.state) {
        learn_site(request.caller.site, SITE_LOOPS);
        busy_loops_forget();
    }
    if (!loop.state)
        loop.state = state;
}

void loops_look(void)
{
    if (row.length == row.next_look) {
        look_at_busy_loop();
    } else {
        busy_loops_find(request.caller.site);
        look_for_cycle();
    }
}

/* The hooks run on the program's stack, where a compiler may leave a copy of a counter. So each
 * starts again with the step, or else equal states would look different. */
void access_begin_step(void)
{
    earlier_work = access_work();
    hooks = accesses = skipped_hooks = 0;
    if (!loop.period)
        loop.countdown = 0;
    blocks_left = MOST_BLOCKS;
    latest.address = NULL;
}

void access_begin_run(void)
{
    hooks_at_start = hooks;
    has_stopped = false;
    row = (struct row){0, BUSY_FROM};
}

uint64_t access_end_run(void)
{
    settle_latest_write();
    return has_stopped ? hooks - hooks_at_start : 0;
}

uint64_t access_work(void)
{
    return earlier_work + (hooks - skipped_hooks) * WORK_OF_A_HOOK + accesses * WORK_OF_AN_ACCESS;
}
