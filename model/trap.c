#include "model/trap.h"

#include "base/child.h"
#include "model/workload.h"

#include <link.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>
#include <unwind.h>

const char *(*trap_variable_name)(const void *address);

// NOLINTBEGIN(performance-no-int-to-ptr): registers and program headers hold addresses as numbers
struct trap trap_from(const siginfo_t *info, const void *context)
{
    const mcontext_t *registers = &((const ucontext_t *)context)->uc_mcontext;
    struct trap trap = {.signal = info->si_signo, .address = info->si_addr};

#if defined(__x86_64__)
    trap.code = (const void *)registers->gregs[REG_RIP];
    trap.stack = (const void *)registers->gregs[REG_RSP];
    if (trap.signal == SIGSEGV && trap.address == trap.code)
        memcpy(&trap.link, trap.stack, sizeof trap.link);
#elif defined(__aarch64__)
    trap.code = (const void *)registers->pc;
    trap.stack = (const void *)registers->sp;
    trap.link = (const char *)registers->regs[30];
#else
    (void)registers;
#endif
    return trap;
}

static struct region pages(uintptr_t start, uintptr_t end)
{
    const uintptr_t page = (uintptr_t)getpagesize();

    start = start / page * page;
    end = (end + page - 1) / page * page;
    return (struct region){(void *)start, end - start};
}
// NOLINTEND(performance-no-int-to-ptr)

struct file_query {
    const struct lab_solution *solution;
    struct memory_map *map;
};

/* Is this the loaded file that holds the solution's descriptor? The program itself has no name. */
static int match_file(struct dl_phdr_info *file, size_t size, void *context)
{
    const struct file_query *query = context;
    struct memory_map map = *query->map;
    bool found = false;

    (void)size;
    for (const ElfW(Phdr) *part = file->dlpi_phdr; part < file->dlpi_phdr + file->dlpi_phnum;
         part++) {
        const uintptr_t start = file->dlpi_addr + part->p_vaddr;
        const struct region region = pages(start, start + part->p_memsz);

        map.thread_locals |= part->p_type == PT_TLS;
        if (part->p_type != PT_LOAD)
            continue;
        found |= region_contains(region, query->solution);
        if (part->p_flags & PF_X)
            map.code = region;
        if (part->p_flags & PF_W) /* the last has .data and .bss */
            map.globals = region;
    }
    if (found && file->dlpi_name[0])
        *query->map = map;
    return found;
}

void memory_map_find_solution(struct memory_map *map, const struct lab_solution *solution)
{
    (void)dl_iterate_phdr(match_file, &(struct file_query){solution, map});
}

static void explain_access(const void *address, const struct memory_map *map, const char *when,
                           struct error *error)
{
    const struct objects *objects = map->objects;
    const int object = objects ? objects_find(objects, address) : NO_OBJECT;
    const char *variable = trap_variable_name ? trap_variable_name(address) : NULL;

    if (objects &&
        region_contains((struct region){objects->of_solution, objects->solution_size}, address))
        error_invalid(error,
                      "the solution makes a plain access to %s%s. The checker cannot see one, even "
                      "if it is volatile, a C11 atomic or part of memcpy or memset: make the "
                      "member a lab_word, and use lab_load and lab_store",
                      object == NO_OBJECT ? "shared memory" : objects->items[object].name, when);
    else if (objects && objects_in_arena(objects, address))
        error_invalid(error,
                      "the solution makes a plain access outside its shared struct%s: check the "
                      "index or the length, and that .shared_size is the size of that struct",
                      when);
    else if (region_contains(map->globals, address))
        error_invalid(error,
                      "the solution writes to %s%s. After fork each process has its own copy of a "
                      "global or static variable, so nobody else sees it: use a lab_word in the "
                      "shared struct or, for a worker's own data, lab_own()",
                      variable ? variable : "a global or static variable", when);
    else if (region_contains(map->stack_guard, address))
        error_invalid(error,
                      "the solution overflows its stack%s: look for endless recursion, or a "
                      "huge local array",
                      when);
    else if (region_contains(map->own_guard, address))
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

struct call_search {
    struct region code;
    const char *call;
};

static _Unwind_Reason_Code visit_frame(struct _Unwind_Context *frame, void *context)
{
    struct call_search *search = context;
    const char *const after =
        (const char *)_Unwind_GetIP(frame); // NOLINT(performance-no-int-to-ptr)

    if (!region_contains(search->code, after))
        return _URC_NO_REASON;
    search->call = after - 1;
    return _URC_END_OF_STACK;
}

/* A trap in the C library or in the lab is reported at the solution's call. The unwinder stops
 * there, short of any frame that the solution may have spoilt, and cannot start from a wild jump.
 */
static const void *solution_instruction(const struct trap *trap, const struct memory_map *map)
{
    struct call_search search = {.code = map->code};

    if (region_contains(map->code, trap->code))
        return trap->code;
    if (trap->signal == SIGSEGV && trap->address == trap->code)
        return region_contains(map->code, trap->link) ? trap->link - 1 : NULL;
    if (map->code.size)
        (void)_Unwind_Backtrace(visit_frame, &search); /* an early stop counts as an error */
    return search.call;
}

void trap_explain(const struct trap *trap, const struct memory_map *map, site_id after,
                  struct error *error)
{
    char when[SENTENCE_SIZE] = "";

    if (after != NO_SITE)
        append(when, sizeof when, ", after its operation at %s", site_brief(after));
    if (trap->signal == SIGSEGV)
        explain_access(trap->address, map, when, error);
    else if (trap->signal == SIGVTALRM)
        error_invalid(
            error,
            "the solution loops for ever without reaching a shared operation%s. "
            "No other process can change a local, global or static variable: wait on a lab_word "
            "in the shared struct, and read it with lab_load each time round",
            when);
    else
        error_invalid(
            error, "the solution crashes with %s%s: look for %s", signal_name(trap->signal), when,
            trap->signal == SIGFPE    ? "a division by zero"
            : trap->signal == SIGABRT ? "a call to abort, or a local array that overflows"
                                      : "a null pointer, a division by zero or a missing return");
    error->code = solution_instruction(trap, map);
}
