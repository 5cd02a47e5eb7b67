#include "programs/kernel/ending.h"

#include "programs/kernel/calls.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/resource.h"
#include "programs/library/data.h"

#include <string.h>
#include <sys/wait.h>

static bool is_taken(size_t place)
{
    if (kernel->threads[place].life != LIFE_NONE || kernel->processes[place].life != LIFE_NONE)
        return true;
    FOR_PROCESSES(process)
        if (process->life != LIFE_NONE &&
            (process->first_stack == place || process->group == place))
            return true;
    return false;
}

struct thread *thread_new(void)
{
    for (size_t tried = 0; tried < MAX_THREADS; tried++) {
        const uint8_t place = kernel->next_thread;
        struct thread *const thread = &kernel->threads[place];

        kernel->next_thread = (uint8_t)((place + 1) % MAX_THREADS);
        if (is_taken(place))
            continue;
        if (place >= kernel->thread_count)
            kernel->thread_count = place + 1;
        thread->life = LIFE_RUNNING;
        thread->call = &call_start;
        thread->stack = place;
        if (step.thread) {
            thread->creator = thread_number(step.thread);
            thread->mask = step.thread->mask;
        }
        return thread;
    }
    call_limit("the program has more than 250 processes and threads at one time");
    return NULL;
}

struct thread *process_new(void)
{
    struct thread *const thread = thread_new();

    if (!thread)
        return NULL;
    thread->process = thread_number(thread);
    if (thread->process >= kernel->process_count)
        kernel->process_count = thread->process + 1;
    process_of(thread)->life = LIFE_RUNNING;
    return thread;
}

void thread_run_image(struct thread *thread, size_t image, const char *arguments, size_t size)
{
    process_of(thread)->image = (uint8_t)image;
    process_of(thread)->first_stack = thread->stack;
    thread->call = &call_start;
    thread->context = thread->bottom = 0;
    memset(thread->arguments, 0, sizeof thread->arguments);
    thread->arguments[1] = (long)world.images[image];
    thread->done = (uint32_t)size;
    memory_touch(library->arguments, size);
    memcpy(library->arguments, arguments, size);
}

void thread_remove(struct thread *thread)
{
    if (thread->bottom && thread->process == running_process &&
        thread->stack != process_of(thread)->first_stack)
        memory_keep_stack(stack_top(thread->stack), space + thread->bottom,
                          stack_top(thread->stack));
    queue_leave(thread, PHASE_NEW);
    memset(thread, 0, sizeof *thread);
}

bool parent_notices(const struct process *process)
{
    if (process->parent == NO_PLACE)
        return false;
    FOR_THREADS(each)
        if (each->life == LIFE_RUNNING && each->process == process->parent &&
            (each->mask & signal_bit(SIGCHLD)))
            return true;
    return kernel->processes[process->parent].caught & signal_bit(SIGCHLD);
}

void signal_make_pending(struct process *process, int signal, struct signal_origin origin)
{
    struct queued_signal *place = process->queued;
    const uint8_t sender = (uint8_t)(origin.sender - FIRST_PID);

    if (signal < CLASSIC_SIGNALS && (process->pending & signal_bit(signal)))
        return;
    process->pending |= signal_bit(signal);
    if (signal < CLASSIC_SIGNALS && origin.code == SI_USER) {
        process->senders[signal] = sender;
        return;
    }
    while (place < process->queued + MAX_QUEUED_SIGNALS && place->signal)
        place++;
    if (place == process->queued + MAX_QUEUED_SIGNALS)
        call_limit("more than 10 signals are queued for one process");
    else
        *place = (struct queued_signal){origin.value, (uint8_t)signal, sender, (int8_t)origin.code};
}

void process_tell_parent(const struct process *process)
{
    if (!parent_notices(process))
        return;
    signal_make_pending(&kernel->processes[process->parent], SIGCHLD,
                        child_origin(FIRST_PID + process_number(process), process->status));
    step_use(key_of(KEY_THREAD, (uint32_t)process->parent << 8), UINT8_MAX, TOUCH_STOP);
}

static void undo_semaphores(const struct process *process)
{
    for (struct resource *set = kernel->resources; set < kernel->resources + kernel->resource_count;
         set++) {
        struct set_member *const members = (void *)bytes_of(set);

        for (size_t i = 0; set->kind == RESOURCE_SEMAPHORE_SET && i < set->count; i++) {
            int16_t *const undo = &members[i].undo[process_number(process)];
            const int value = members[i].value + *undo;

            if (*undo == 0)
                continue;
            step_use(resource_key(set) + i, 1, TOUCH_WRITE);
            lock_note_given(step.thread, resource_key(set) + i);
            memory_touch(&members[i], sizeof members[i]);
            members[i].value = (int16_t)(value < 0 ? 0 : value > INT16_MAX ? INT16_MAX : value);
            *undo = 0;
        }
    }
}

static void leave_children(const struct process *process)
{
    FOR_PROCESSES(child) {
        if (child->life == LIFE_NONE || child->parent != process_number(process))
            continue;
        if (!(process->ignored & signal_bit(SIGCHLD)))
            step_break(CLEAN_EXIT,
                       (struct fault){.format = "ends a process that has not waited for all of its "
                                                "children. Call wait once for each fork"});
        child->parent = NO_PLACE;
        if (child->life == LIFE_ENDED)
            memset(child, 0, sizeof *child);
    }
}

static void look_for_leftovers(void)
{
    static const char *const texts[] = {
        [RESOURCE_FILE] =
            "leaves the shared memory that it made here behind. Remove it with shm_unlink",
        [RESOURCE_SEMAPHORE] =
            ("leaves the semaphore that it made here behind, so the next run finds "
             "its old value. Remove it with sem_unlink"),
        [RESOURCE_POSIX_QUEUE] =
            "leaves the message queue that it made here behind. Remove it with mq_unlink",
        [RESOURCE_SEGMENT] =
            "leaves the segment that it made here behind. Remove it with shmctl and IPC_RMID",
        [RESOURCE_SEMAPHORE_SET] =
            "leaves the semaphores that it made here behind. Remove them with semctl and IPC_RMID",
        [RESOURCE_SYSTEM_V_QUEUE] =
            "leaves the message queue that it made here behind. Remove it with msgctl and IPC_RMID",
    };

    for (const struct resource *each = kernel->resources;
         each < kernel->resources + kernel->resource_count; each++)
        if (each->stays && texts[each->kind] &&
            !(each->name && name_text(each->name)[0] == NAME_OF_FILE))
            step_break(CLEAN_EXIT,
                       (struct fault){texts[each->kind], .site = each->made_at, .task = NO_PLACE});
}

void process_end(struct process *process, int status)
{
    const uint8_t number = process_number(process), parent = process->parent,
                  group = process->group;
    const bool is_reaped =
        parent == NO_PLACE || (kernel->processes[parent].ignored & signal_bit(SIGCHLD));

    step_use(key_of(KEY_PROCESS, number), 1, TOUCH_GIVE);
    if (process->was_started && status != 0)
        step_break(CLEAN_EXIT,
                   (struct fault){.format = WIFEXITED(status)
                                                ? "ends the program with a status other than 0"
                                            : process == process_of(step.thread)
                                                ? "ends the program by a signal"
                                                : "kills a process that the lab started"});
    if (process->has_undo)
        undo_semaphores(process);
    for (long fd = 0; fd < MAX_DESCRIPTORS; fd++)
        if (process->files[fd])
            descriptor_close(process, fd);
    resources_unmap_all(process);
    leave_children(process);
    process->status = status;
    process_tell_parent(process);
    process->life = LIFE_ENDED;
    if (!anyone_runs())
        look_for_leftovers();
    FOR_THREADS(each)
        if (each->life != LIFE_NONE && each->process == number)
            thread_remove(each);
    memset(process, 0, sizeof *process);
    private_memory[number] = 0;
    if (!is_reaped) {
        process->life = LIFE_ENDED;
        process->parent = parent;
        process->group = group;
        process->status = status;
    }
    if (running_process == number)
        running_process = NO_PLACE;
    REALLY("end", number, status);
}
