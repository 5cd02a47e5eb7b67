#include "programs/kernel/step.h"

#include "programs/code/lines.h"
#include "programs/kernel/heap.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

struct step step;
struct listener listener;

long call_fail(int error)
{
    step.error = error;
    return -1;
}

long call_stay(void)
{
    step.stays = true;
    return 0;
}

long call_refuse(const char *what)
{
    const struct location where = site_location(step.thread->site);

    error_invalid(
        &step.refusal,
        "%s uses %s, which the lab does not model, and it never guesses what a call does; "
        "docs/programs-model.md lists the calls that it takes",
        location_label(&where), what);
    kernel->is_halted = true;
    return call_stay();
}

long call_limit(const char *limit)
{
    step.limit = limit;
    kernel->is_halted = true;
    return call_stay();
}

void step_break(enum program_property property, struct fault fault)
{
    if (step.broken >> property & 1)
        return;
    if (fault.site == NO_CODE) {
        fault.site = step.thread->site;
        fault.task = thread_number(step.thread);
    }
    step.broken |= UINT32_C(1) << property;
    step.flags |= property == NO_CRASH ? STEP_CRASHES : 0;
    step.faults[property] = fault;
}

void step_use(use_key key, size_t size, enum touch touch)
{
    if (listener.used)
        listener.used(key, size, touch);
}

void step_reap(use_key key, size_t size)
{
    if (listener.reaped)
        listener.reaped(key, size);
}

void step_remark(const char *format, long number)
{
    if (listener.remarked)
        listener.remarked(format, number, NO_PLACE);
}

void step_remark_on(const char *format, int task)
{
    if (listener.remarked)
        listener.remarked(format, 0, task);
}

void step_really(const char *name, const long arguments[MAX_CALL_ARGUMENTS])
{
    struct real_call call = {.name = name};

    if (!listener.really)
        return;
    memcpy(call.arguments, arguments, sizeof call.arguments);
    listener.really(&call);
}

static const char wild[] = "follows a pointer that leads nowhere, and dies of SIGSEGV";

static const char *mapping_obstacle(const struct thread *thread, const void *address, size_t size,
                                    bool writes, int *signal)
{
    const size_t offset = space_offset(address) - SHARED_START;
    const bool is_second = is_second_address(address);
    const size_t index = offset / RESOURCE_SIZE, end = offset % RESOURCE_SIZE + size;
    const struct resource *const resource = &kernel->resources[index];
    const uint8_t mapping = process_of(thread)->mappings[index];

    if (!(mapping & (is_second ? MAPPING_SECOND : MAPPING_COUNT)))
        return "uses shared memory that its process has unmapped or never mapped, and dies of "
               "SIGSEGV";
    if (end > whole_pages(resource->mapped))
        return "goes past the end of the shared memory, and dies of SIGSEGV";
    if (writes && !(mapping & (is_second ? MAPPING_SECOND_WRITABLE : MAPPING_WRITABLE)))
        return "writes to %s, which is mapped only for reading, and dies of SIGSEGV";
    if (end <= whole_pages(resource->size))
        return NULL;
    *signal = SIGBUS;
    return "uses shared memory past the size of its object, and dies of SIGBUS. Set the size with "
           "ftruncate before anyone uses the memory";
}

static const char *stack_obstacle(const struct thread *thread, const unsigned char *address,
                                  size_t size)
{
    const size_t stack = stack_of(address);
    const struct process *const process = process_of(thread);
    const struct thread *const owner = &kernel->threads[stack];

    if (stack >= MAX_THREADS || size > (size_t)(stack_top(stack) - address))
        return wild;
    if (stack == thread->stack || stack == process->first_stack || process->has_old_stacks ||
        (owner->life == LIFE_RUNNING && owner->process == thread->process))
        return NULL;
    return "uses a local variable of a thread that has ended. A thread's locals end with it, so "
           "pass on memory from malloc instead";
}

const char *access_obstacle(const struct thread *thread, const void *address, size_t size,
                            bool writes, int *signal)
{
    const size_t offset = space_offset(address);
    const struct image *const image = world.images[process_of(thread)->image];

    *signal = SIGSEGV;
    if ((uintptr_t)address < MEGABYTE)
        return "follows a NULL pointer, and dies of SIGSEGV";
    if ((uintptr_t)address == UINTPTR_MAX)
        return "follows the pointer -1, and dies of SIGSEGV. That is what mmap and shmat return "
               "when "
               "they fail, so check their results";
    if (offset >= SPACE_SIZE) /* the C library's constants are out there */
        return writes || size > RESOURCE_SIZE ? wild : NULL;
    if (size > SPACE_SIZE)
        return wild;
    if (offset >= SHARED_START)
        return mapping_obstacle(thread, address, size, writes, signal);
    if (offset >= STACKS_START)
        return stack_obstacle(thread, address, size);
    if (offset >= HEAP_START)
        return heap_obstacle(offset, size, writes);
    if (offset >= LIBRARY_START)
        return offset + size <= LIBRARY_START + LIBRARY_SIZE ? NULL : wild;
    if (offset < space_offset(image->base) || offset + size > space_offset(image->end))
        return wild;
    return writes && offset < space_offset(image->data)
               ? "writes to a constant, and dies of SIGSEGV"
               : NULL;
}

bool copy_out(long address, const void *bytes, size_t size)
{
    int signal;

    if (size == 0)
        return true;
    if (access_obstacle(step.thread, as_pointer(address), size, true, &signal)) {
        step.error = EFAULT;
        step.is_virtual = true;
        return false;
    }
    memmove(as_pointer(address), bytes, size);
    memory_touch(as_pointer(address), size);
    if (listener.copied_out)
        listener.copied_out(as_pointer(address), size);
    return true;
}
