#include "explore/trap.h"

#include "procs/child.h"
#include "procs/workload.h"

#include <link.h>
#include <ucontext.h>
#include <unistd.h>

const char *(*trap_variable_name)(const void *address);

// NOLINTBEGIN(performance-no-int-to-ptr): registers and program headers hold addresses as numbers
struct trap trap_from(const siginfo_t *info, const void *context)
{
    const mcontext_t *registers = &((const ucontext_t *)context)->uc_mcontext;
    struct trap trap = {.signal = info->si_signo, .address = info->si_addr};

#if defined(__x86_64__)
    trap.code = (const void *)registers->gregs[REG_RIP];
    trap.stack = (const void *)registers->gregs[REG_RSP];
#elif defined(__aarch64__)
    trap.code = (const void *)registers->pc;
    trap.stack = (const void *)registers->sp;
#else
    (void)registers;
#endif
    return trap;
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
    return (struct region){(void *)start, end - start};
}
// NOLINTEND(performance-no-int-to-ptr)

struct quest {
    const struct lab_solution *solution;
    struct terrain *terrain;
};

/* Is this the loaded file that holds the solution's descriptor? The program itself has no name. */
static int survey(struct dl_phdr_info *file, size_t size, void *context)
{
    const struct quest *quest = context;
    struct terrain terrain = *quest->terrain;
    bool found = false;

    (void)size;
    for (const ElfW(Phdr) *part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum;
         part++) {
        const uintptr_t start = file->dlpi_addr + part->p_vaddr;
        const struct region region = pages(start, start + part->p_memsz);

        terrain.thread_locals |= part->p_type == PT_TLS;
        if (part->p_type != PT_LOAD)
            continue;
        found |= contains(region, quest->solution);
        if (part->p_flags & PF_X)
            terrain.code = region;
        if (part->p_flags & PF_W) /* the last has .data and .bss */
            terrain.globals = region;
    }
    if (found && file->dlpi_name[0])
        *quest->terrain = terrain;
    return found;
}

void terrain_find_solution(struct terrain *terrain, const struct lab_solution *solution)
{
    (void)dl_iterate_phdr(survey, &(struct quest){solution, terrain});
}

static void explain_access(const void *address, const struct terrain *terrain, const char *when,
                           struct error *error)
{
    const struct objects *objects = terrain->objects;
    const int object = objects ? objects_find(objects, address) : NO_OBJECT;
    const char *variable = trap_variable_name ? trap_variable_name(address) : NULL;

    if (objects && objects_in_arena(objects, address))
        error_invalid(error,
                      "the solution makes a plain access to %s%s. Other processes can come between "
                      "such accesses, unseen by the checker: make the member a lab_word, and use "
                      "lab_load and lab_store",
                      object == NO_OBJECT ? "shared memory" : objects->items[object].name, when);
    else if (contains(terrain->globals, address))
        error_invalid(error,
                      "the solution writes to %s%s. After fork each process has its own copy of a "
                      "global or static variable, so nobody else sees it: use a lab_word in the "
                      "shared struct or, for a worker's own data, lab_own()",
                      variable ? variable : "a global or static variable", when);
    else if (contains(terrain->stack_moat, address))
        error_invalid(error,
                      "the solution overflows its stack%s: look for endless recursion, or a "
                      "huge local array",
                      when);
    else if (contains(terrain->own_moat, address))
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

__attribute__((no_sanitize("address"))) static const char *read_slot(const char *const *slot)
{
    return *slot;
}

/* A trap in the C library or in the lab has the solution's return address just up the stack. */
static const void *own_instruction(const struct trap *trap, const struct terrain *terrain)
{
    const char *const *slot =
        contains(terrain->stack_moat, trap->stack) ? terrain->stack.base : trap->stack;

    if (contains(terrain->code, trap->code))
        return trap->code;
    for (; contains(terrain->stack, slot); slot++)
        if (contains(terrain->code, read_slot(slot)))
            return read_slot(slot) - 1;
    return NULL;
}

void trap_explain(const struct trap *trap, const struct terrain *terrain, site_id after,
                  struct error *error)
{
    char when[SENTENCE_SIZE] = "";

    if (after != NO_SITE)
        append(when, sizeof when, ", after its operation at %s", site_brief(after));
    if (trap->signal == SIGSEGV)
        explain_access(trap->address, terrain, when, error);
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
            : trap->signal == SIGABRT ? "a call to abort, or a local array that overflows"
                                      : "a null pointer, a division by zero or a missing return");
    error->code = own_instruction(trap, terrain);
}
