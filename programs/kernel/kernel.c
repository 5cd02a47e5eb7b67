#include "programs/kernel/kernel.h"

#include <stddef.h>
#include <string.h>

struct world world;
uint8_t running_process = NO_PLACE;
memory_version private_memory[MAX_THREADS];

static void save_private_memory(void)
{
    const memory_version version = memory_save();

    if (running_process != NO_PLACE && kernel->processes[running_process].life == LIFE_RUNNING)
        private_memory[running_process] = version;
}

void process_enter(uint8_t process)
{
    if (process == running_process)
        return;
    save_private_memory();
    memory_load(private_memory[process]);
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

static void note_changes(void)
{
    if (kernel_has_changed) {
        save_private_memory();
        touch_tables();
    }
    kernel_has_changed = false;
}

memory_version state_save(void)
{
    note_changes();
    return memory_save_whole(private_memory, kernel->process_count);
}

void state_load(memory_version state)
{
    note_changes(); /* so that it is known what must be put back */
    memset(private_memory, 0, kernel->process_count * sizeof *private_memory);
    memory_load_whole(state, private_memory);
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
