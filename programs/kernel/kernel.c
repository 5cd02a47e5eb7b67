#include "programs/kernel/kernel.h"

#include <stddef.h>

struct world world;
uint8_t running_process = NO_PLACE;

static void save_private_memory(void)
{
    const memory_version version = memory_save(MEMORY_PRIVATE);

    if (running_process != NO_PLACE && kernel->processes[running_process].life == LIFE_RUNNING)
        kernel->processes[running_process].memory = version;
}

void process_enter(uint8_t process)
{
    if (process == running_process)
        return;
    save_private_memory();
    memory_load(MEMORY_PRIVATE, kernel->processes[process].memory);
    running_process = process;
}

/* The tables are small, so it is simpler to compare them all than to note each change. */
static void touch_tables(void)
{
    memory_touch(kernel, offsetof(struct kernel_tables, threads));
    memory_touch(kernel->threads, kernel->thread_count * sizeof *kernel->threads);
    memory_touch(kernel->processes, kernel->process_count * sizeof *kernel->processes);
    memory_touch(kernel->resources, kernel->resource_count * sizeof *kernel->resources);
    memory_touch(kernel->files, kernel->file_count * sizeof *kernel->files);
}

bool kernel_has_changed;

memory_version state_save(void)
{
    if (kernel_has_changed) {
        save_private_memory();
        touch_tables();
    }
    kernel_has_changed = false;
    return memory_save(MEMORY_SHARED);
}

void state_load(memory_version state)
{
    (void)state_save(); /* so that it is known what must be put back */
    memory_load(MEMORY_SHARED, state);
    running_process = NO_PLACE;
}

bool has_other_threads(const struct thread *thread, bool ended)
{
    if (!process_of(thread)->has_threads)
        return false;
    FOR_THREADS(other)
    if (other != thread && other->process == thread->process &&
        (other->life == LIFE_RUNNING || (ended && other->life == LIFE_ENDED)))
        return true;
    return false;
}

bool anyone_runs(void)
{
    FOR_PROCESSES(process)
    if (process->life == LIFE_RUNNING)
        return true;
    return false;
}
