#include "base/context.h"

#include <stdbool.h>
#include <stdlib.h>

unsigned char *context_bottom;

#ifdef NATIVE_CONTEXT

/* The scratch registers are cleared, since a compiler may push one just to align the stack, and its
 * junk would then make equal states look different. */
__asm__(".pushsection .text\n"
        ".type switch_registers, @function\n"
        "switch_registers:\n"
        "    mov %rbx, 0(%rdi);  mov 0(%rsi), %rbx\n"
        "    mov %rbp, 8(%rdi);  mov 8(%rsi), %rbp\n"
        "    mov %r12, 16(%rdi); mov 16(%rsi), %r12\n"
        "    mov %r13, 24(%rdi); mov 24(%rsi), %r13\n"
        "    mov %r14, 32(%rdi); mov 32(%rsi), %r14\n"
        "    mov %r15, 40(%rdi); mov 40(%rsi), %r15\n"
        "    popq 56(%rdi)\n"
        "    mov %rsp, 48(%rdi); mov 48(%rsi), %rsp\n"
        "    pushq 56(%rsi)\n"
        "    xor %eax, %eax; xor %ecx, %ecx; xor %edx, %edx; xor %esi, %esi; xor %edi, %edi\n"
        "    xor %r8d, %r8d; xor %r9d, %r9d; xor %r10d, %r10d; xor %r11d, %r11d\n"
        "    ret\n"
        ".size switch_registers, . - switch_registers\n"
        ".globl switch_registers\n"
        ".hidden switch_registers\n"
        ".popsection");
void switch_registers(struct context *from, const struct context *to);

void context_make(struct context *context, void *stack, size_t size, void (*function)(void))
{
    /* As after a call: the stack is aligned to 16, less a return address. */
    *context = (struct context){.rsp = (uintptr_t)stack + size - sizeof(void *),
                                .rip = (uintptr_t)function};
}

#else

/* These calls fail only if given a bad pointer. */
void context_make(struct context *context, void *stack, size_t size, void (*function)(void))
{
    static ucontext_t pristine;
    static bool made;

    if (!made && getcontext(&pristine) != 0)
        abort();
    made = true;
    context->real = pristine;
    context->real.uc_stack = (stack_t){.ss_sp = stack, .ss_size = size};
    context->real.uc_link = NULL;
    makecontext(&context->real, function, 0);
}

#endif

__attribute__((noinline)) static void mark_bottom(void)
{
    context_bottom = __builtin_frame_address(0); /* just below all of the caller's frame */
}

__attribute__((noinline)) void context_switch(struct context *from, const struct context *to)
{
    /* Push every register that the callers may be keeping a value in. The stack then has it all,
     * and two contexts with equal stacks are equal. */
    __builtin_unwind_init();
    mark_bottom();
#ifdef NATIVE_CONTEXT
    switch_registers(from, to);
    __asm__ volatile(""); /* not a tail call, which would pop them again first */
#else
    /* Not swapcontext: AddressSanitizer wraps that in a frame of its own, below the mark. */
    static volatile bool arriving; /* not on the stack, which may be put back to any time */

    arriving = false;
    if (getcontext(&from->real) != 0)
        abort();
    if (!arriving) {
        arriving = true;
        setcontext(&to->real);
    }
#endif
}
