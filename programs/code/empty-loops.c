#include "programs/code/empty-loops.h"

#include <string.h>

enum {
    MOST_LOOPS = 256,
    MOST_NOPS = 16,
    RED_ZONE = 128, /* below the stack pointer, which a function may use */
};

static code_site loops[MOST_LOOPS];
static size_t loop_count;

#if defined(__aarch64__)

typedef uint32_t instruction;
static const instruction nop = 0xd503201f, breakpoint = 0xd4200020;

static bool jumps_back(const instruction *code, size_t nops)
{
    return *code == (0x14000000U | (-(uint32_t)nops & 0x3ffffffU));
}

code_site fault_site(const ucontext_t *context)
{
    return site_at(as_pointer((long)context->uc_mcontext.pc));
}

static void call_from(ucontext_t *context, code_site site, uintptr_t function)
{
    context->uc_mcontext.regs[0] = site;
    context->uc_mcontext.regs[1] = context->uc_mcontext.regs[29];
    context->uc_mcontext.pc = function;
}

#elif defined(__x86_64__)

typedef uint8_t instruction;
static const instruction nop = 0x90, breakpoint = 0xcc;

static bool jumps_back(const instruction *code, size_t nops)
{
    return code[0] == 0xeb && code[1] == (instruction)(-2 - (int)nops);
}

code_site fault_site(const ucontext_t *context)
{
    return site_at(as_pointer((long)context->uc_mcontext.gregs[REG_RIP]));
}

static void call_from(ucontext_t *context, code_site site, uintptr_t function)
{
    greg_t *const registers = context->uc_mcontext.gregs;

    registers[REG_RDI] = site;
    registers[REG_RSI] = registers[REG_RBP];
    registers[REG_RSP] = (registers[REG_RSP] - RED_ZONE) / 16 * 16 - 8;
    registers[REG_RIP] = (greg_t)function;
}

#else /* image.c refuses a program on any other machine */

typedef uint8_t instruction;
static const instruction nop = 1, breakpoint = 1;
#define jumps_back(code, nops) false
#define call_from(context, site, function) ((void)(function))

code_site fault_site(const ucontext_t *context)
{
    return (void)context, NO_CODE;
}

#endif

static void replace_at(instruction *start)
{
    size_t nops = 0;

    while (nops < MOST_NOPS && start[nops] == nop)
        nops++;
    if (jumps_back(start + nops, nops) && loop_count < MOST_LOOPS) {
        start[nops] = breakpoint;
        loops[loop_count++] = site_at(start + nops);
    }
}

/* The table of lines says where statements start. */
void empty_loops_replace(const struct image *image)
{
    Dwarf_Die unit;
    Dwarf_Lines *lines;
    Dwarf_Addr address;
    size_t count;

    for (Dwarf_CU *each = NULL;
         dwarf_get_units(image->dwarf, each, &each, NULL, NULL, &unit, NULL) == 0;)
        for (size_t i = 0; dwarf_getsrclines(&unit, &lines, &count) == 0 && i < count; i++)
            if (dwarf_lineaddr(dwarf_onesrcline(lines, i), &address) == 0 &&
                image->base + address < image->data)
                replace_at((void *)(image->base + address));
}

/* On x86-64 the fault is just after the breakpoint. */
bool empty_loop_enter(ucontext_t *context, void (*loop)(code_site site, unsigned char *frame))
{
    for (size_t i = 0; i < loop_count; i++) {
        if (fault_site(context) - loops[i] <= 1) {
            call_from(context, loops[i], (uintptr_t)loop);
            return true;
        }
    }
    return false;
}
