#include "programs/machine/stacks.h"

#include "base/context.h"
#include "base/heap.h"
#include "base/intern.h"
#include "base/status.h"
#include "programs/code/dead-slots.h"
#include "programs/code/empty-loops.h"
#include "programs/kernel/calls.h"
#include "programs/library/library.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    CLEARED = 1024, /* below a stack's end, so that new frames start from zeros */
};

code_site latest_site;

/* A context keeps all its registers on its stack, so where the stack ends says which it is. */
static struct intern bottoms = {.width = sizeof(uint32_t)};
static struct context *contexts;
static size_t context_capacity;

static struct context lab, program;
static const struct thread *volatile running;
static volatile bool has_faulted;

static const char *fault_text(int signal, const unsigned char *address)
{
    if (signal == SIGFPE)
        return "divides by zero, and dies of SIGFPE";
    if (signal != SIGSEGV)
        return "runs an instruction that it cannot, and dies of a signal";
    if ((size_t)(address - (stack_top(running->stack) - STACK_SIZE)) < (size_t)getpagesize())
        return "overflows its stack of 8 MB, and dies of SIGSEGV. Look for endless recursion, or a "
               "huge local array";
    return (uintptr_t)address < MEGABYTE
               ? "follows a NULL pointer, and dies of SIGSEGV"
               : "follows a pointer that leads nowhere, and dies of SIGSEGV";
}

static void on_fault(int number, siginfo_t *information, void *context)
{
    const code_site site = fault_site(context);

    if (!running) { /* the lab's own: let it happen again, with the default action */
        (void)signal(number, SIG_DFL);
        return;
    }
    if (number == SIGTRAP && empty_loop_enter(context, library_loop))
        return;
    request = (struct call_request){&call_crash,
                                    {site ? site : latest_site, NULL},
                                    {number, (long)fault_text(number, information->si_addr)},
                                    0};
    has_faulted = true;
    context_switch(&program, &lab);
}

bool stacks_open(struct error *error)
{
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP};
    static char own_stack[1 << 16];
    const struct sigaction action = {.sa_sigaction = on_fault,
                                     .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};

    if (!offer_signal_stack(own_stack, sizeof own_stack))
        return error_call(error, "sigaltstack", errno);
    for (size_t i = 0; i < COUNT_OF(faults); i++)
        if (sigaction(faults[i], &action, NULL) != 0)
            return error_call(error, "sigaction", errno);
    return true;
}

void stack_suspend(void)
{
    context_switch(&program, &lab);
}

static uint32_t keep_context(uint32_t bottom)
{
    static struct error error;
    const uint32_t known = bottoms.count,
                   number = intern_add(&bottoms, &bottom, sizeof bottom, &error);

    if (number == NO_ID ||
        !reserve(&contexts, &context_capacity, bottoms.count, sizeof *contexts, &error))
        die_of(&error);
    if (number == known)
        contexts[number] = program;
    return number + 1;
}

void stack_resume(struct thread *thread)
{
    unsigned char *const top = stack_top(thread->stack), *const data =
                                                             top - sizeof(struct thread_data);
    unsigned char *const old_bottom = thread->context ? space + thread->bottom : top;
    static struct context next;

    if (old_bottom - CLEARED > top - STACK_SIZE + getpagesize())
        memset(old_bottom - CLEARED, 0, CLEARED);
    if (!thread->context)
        context_make(&next, top - STACK_SIZE, (size_t)(data - (top - STACK_SIZE)), library_enter);
    running = thread;
    space_switch(thread->stack, &lab, thread->context ? &contexts[thread->context - 1] : &next);
    running = NULL;
    if (has_faulted || stack_of(context_bottom) != thread->stack) {
        has_faulted = false;
        memory_keep_stack(old_bottom, old_bottom, top);
        return;
    }
    if (context_bottom != old_bottom) {
        thread->bottom = (uint32_t)space_offset(context_bottom);
        thread->context = keep_context(thread->bottom);
    }
    memory_keep_stack(context_bottom, old_bottom, top);
}

/* Each frame starts with the frame before it, and the address to return to. The walk ends at the
 * first function that is not understood, which may have no such frame. */
void stack_clear_dead(const struct thread *thread, bool keeps_numbers)
{
    unsigned char *floor = space + thread->bottom, *frame = space + thread->frame, *words[2];
    const struct dead_slots *dead;

    if (thread->life != LIFE_RUNNING || !thread->context || thread->process != running_process)
        return;
    for (code_site site = thread->site;
         site && stack_of(frame) == thread->stack && frame >= floor &&
         frame + sizeof words < stack_top(thread->stack) &&
         (dead = dead_slots_at(site, keeps_numbers));
         frame = words[0], site = site_at(as_pointer((long)words[1] - 1))) {
        for (const struct slot *slot = dead->slots; slot < dead->slots + dead->count; slot++) {
            if (frame + slot->offset < floor)
                return;
            memset(frame + slot->offset, 0, slot->size);
            memory_touch(frame + slot->offset, slot->size);
        }
        memcpy(words, frame, sizeof words);
        floor = frame + sizeof words;
    }
}
