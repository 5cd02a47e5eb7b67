/* Switching between stacks. Unlike a real coroutine's, a saved context may be copied and resumed
 * any number of times, provided that its stack is first put back as it was.
 *
 * The portable form is ucontext. That makes a system call at each switch and saves a kilobyte, so
 * x86-64 has a form of its own; configure with CPPFLAGS=-DPORTABLE_CONTEXT to do without it. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include <stddef.h>
#include <stdint.h>

#if defined(__x86_64__) && !defined(__ILP32__) && !defined(PORTABLE_CONTEXT)
#define NATIVE_CONTEXT
struct context {
    uintptr_t rbx, rbp, r12, r13, r14, r15, rsp, rip;
};
#else
#include <ucontext.h>
struct context {
    ucontext_t real;
};
#endif

/* A context that will call `function`, which must not return, with the same registers every time.
 */
void context_make(struct context *context, void *stack, size_t size, void (*function)(void));

/* Save the caller in `from`, and go on in `to`. It also works from a signal handler. */
void context_switch(struct context *from, const struct context *to);

/* Just after a switch away: the lowest address of that stack that it needs kept. */
extern unsigned char *context_bottom;

#endif
