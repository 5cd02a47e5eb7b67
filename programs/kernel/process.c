/* fork, exec, exit and wait. */
#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/kernel/resource.h"
#include "programs/library/data.h"

#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#define WAIT_OPTIONS (int)(WNOHANG | WUNTRACED | WCONTINUED | __WALL)

static long start(struct thread *thread, int choice)
{
    (void)choice;
    if (thread->done) /* main's arguments, for a real process */
        copy_out((long)library->arguments, library->arguments, thread->done);
    return thread->arguments[0];
}

const struct call call_start = {"start", "ll", CALL_EAGER | CALL_SETUP, .run = start};

static void inherit(struct process *child, struct process *parent, const struct thread *forker)
{
    private_memory[process_number(child)] = memory_save();
    child->parent = process_number(parent);
    child->group = parent->group;
    child->image = parent->image;
    child->first_stack = forker->stack;
    child->has_old_stacks = parent->has_old_stacks || parent->has_threads;
    child->has_changed_folder = parent->has_changed_folder;
    child->caught = parent->caught;
    child->ignored = parent->ignored;
    memcpy(child->files, parent->files, sizeof child->files);
    memcpy(child->closes_on_exec, parent->closes_on_exec, sizeof child->closes_on_exec);
    memcpy(child->mappings, parent->mappings, sizeof child->mappings);
    for (long fd = 0; fd < MAX_DESCRIPTORS; fd++)
        if (child->files[fd])
            file_at(child, fd)->references++;
    for (size_t i = 0; i < kernel->resource_count; i++)
        kernel->resources[i].references =
            (uint16_t)(kernel->resources[i].references + (child->mappings[i] & MAPPING_COUNT) +
                       !!(child->mappings[i] & MAPPING_SECOND));
    parent->forks = (uint8_t)(parent->forks + (parent->forks < UINT8_MAX));
}

static long run_fork(struct thread *thread, int choice)
{
    struct thread *const child = process_new();

    (void)choice;
    if (!child)
        return 0;
    inherit(process_of(child), process_of(thread), thread);
    child->stack = thread->stack;
    child->context = thread->context;
    child->bottom = thread->bottom;
    child->site = thread->site;
    child->frame = thread->frame;
    child->handlers = thread->handlers;
    if (process_of(thread)->has_threads) {
        step_use(memory_key(thread, space), KERNEL_START, TOUCH_READ);
        step_use(key_of(KEY_DESCRIPTOR, (uint32_t)thread->process << 8), MAX_DESCRIPTORS,
                 TOUCH_READ);
    }
    step_use(key_of(KEY_PROCESS, child->process), 1, TOUCH_GIVE);
    step.flags |= STEP_CHANGES;
    step_remark_on("makes %s", child->process);
    REALLY("fork", child->process);
    return FIRST_PID + child->process;
}

static bool is_alone(const struct thread *thread)
{
    return !has_other_threads(thread, false);
}

/* The other threads end too. Only another process could tell how far they had come, or else
 * what is left behind. */
static void stop_other_threads(const struct thread *thread)
{
    if (!process_of(thread)->has_threads)
        return;
    step_use(key_of(KEY_NAME, 0), UINT32_MAX, TOUCH_READ);
    FOR_PROCESSES(other)
        if (other->life == LIFE_RUNNING && other != process_of(thread))
            step_use(key_of(KEY_THREAD, (uint32_t)thread->process << 8), UINT8_MAX, TOUCH_STOP);
}

static long run_exit(struct thread *thread, int choice)
{
    (void)choice;
    stop_other_threads(thread);
    step.flags |= STEP_ENDS_THREAD;
    process_end(process_of(thread), W_EXITCODE((int)thread->arguments[0] & UINT8_MAX, 0));
    return 0;
}

static bool exit_merges(const struct thread *thread)
{
    return is_alone(thread) && !process_of(thread)->has_undo && !process_of(thread)->has_alarm &&
           !parent_notices(process_of(thread));
}

const struct call call_exit = {"exit", "i", CALL_EAGER, run_exit, .merges = exit_merges};

static long crash(struct thread *thread, int choice)
{
    const long *const a = thread->arguments;

    (void)choice;
    step_break(NO_CRASH, (struct fault){as_pointer(a[CRASH_FORMAT]), as_pointer(a[CRASH_OBJECT]),
                                        .text = as_pointer(a[CRASH_TEXT])});
    stop_other_threads(thread);
    process_end(process_of(thread), (int)a[CRASH_SIGNAL]);
    return 0;
}

const struct call call_crash = {"crash", "ippp", CALL_STEP, .run = crash};

/* What other.c makes may be called other, or other.out, other.exe or other.o. */
static bool is_made_from(const char *file, const char *name)
{
    return name && strncmp(file, name, strlen(name)) == 0 &&
           (!file[strlen(name)] || file + strlen(name) == strrchr(file, '.'));
}

static long refuse_exec(const struct thread *thread, const char *path)
{
    const struct location where = site_location(thread->site);
    const char *const file = basename(path), *const dot = strrchr(file, '.');

    error_invalid(
        &step.refusal,
        "%s uses exec to run '%.80s', whose source the lab does not have: if that is your "
        "own program, add --exec=%.*s.c; a tool of the system cannot be checked",
        location_label(&where), path, (int)(dot ? (size_t)(dot - file) : strlen(file)), file);
    return call_refuse("exec");
}

static long run_exec(struct thread *thread, int choice)
{
    struct process *const process = process_of(thread);
    const char *const path = as_pointer(thread->arguments[0]);
    const size_t size = (size_t)thread->arguments[2];
    static char arguments[ARGUMENTS_SIZE];
    size_t image = 0;

    (void)choice;
    if (!path)
        return call_fail(EFAULT);
    while (image < world.image_count && !is_made_from(basename(path), world.exec_names[image]))
        image++;
    if (image == world.image_count)
        return refuse_exec(thread, path);
    if (thread_number(thread) != thread->process || has_other_threads(thread, true))
        return call_refuse("exec in a process with several threads");
    for (long fd = 0; fd < MAX_DESCRIPTORS; fd++) {
        if (process->closes_on_exec[fd]) {
            descriptor_close(process, fd);
            REALLY("close", fd);
        }
    }
    resources_unmap_all(process);
    memcpy(arguments, as_pointer(thread->arguments[1]), size);
    memory_load(0);
    process->caught = 0;
    process->has_threads = process->has_old_stacks = false;
    thread->handlers = 0;
    memset(thread->held, 0, sizeof thread->held);
    thread_run_image(thread, image, arguments, size);
    REALLY("exec", 0);
    return call_stay();
}

const struct call call_exec = {"exec", "spl", CALL_STEP, .run = run_exec};

static bool is_awaited(const struct thread *thread, const struct process *child)
{
    const long pid = thread->arguments[0];

    return child->life != LIFE_NONE && child->parent == thread->process &&
           (pid == -1 ||
            (pid > 0 ? pid == FIRST_PID + process_number(child)
                     : child->group == (pid ? -pid - FIRST_PID : process_of(thread)->group)));
}

static size_t wait_choices(const struct thread *thread, int choices[MAX_THREADS])
{
    size_t count = 0;

    FOR_PROCESSES(child)
        if (is_awaited(thread, child) &&
            (child->life == LIFE_ENDED ||
             (child->has_news &&
              (thread->arguments[2] & (child->is_stopped ? WUNTRACED : WCONTINUED)))))
            choices[count++] = process_number(child);
    return count;
}

static bool has_awaited_child(const struct thread *thread)
{
    FOR_PROCESSES(child)
        if (is_awaited(thread, child))
            return true;
    return false;
}

static bool wait_is_ready(const struct thread *thread)
{
    int choices[MAX_THREADS];

    return (thread->arguments[2] & (WNOHANG | ~WAIT_OPTIONS)) ||
           wait_choices(thread, choices) > 0 || !has_awaited_child(thread);
}

static long run_wait(struct thread *thread, int choice)
{
    int choices[MAX_THREADS];

    if (thread->arguments[2] & ~WAIT_OPTIONS)
        return call_fail(EINVAL);
    if ((thread->arguments[2] & WNOHANG) || process_of(thread)->has_threads)
        step_use(key_of(KEY_PROCESS, 0), MAX_THREADS, TOUCH_READ);
    if (wait_choices(thread, choices) == 0) {
        step_remark(
            has_awaited_child(thread) ? "finds no child that has ended" : "has no such child", 0);
        return has_awaited_child(thread) ? 0 : call_fail(ECHILD);
    }

    const uint8_t number = (uint8_t)(choice >= 0 ? choice : choices[0]);
    struct process *const child = &kernel->processes[number];
    const int status = child->status;

    child->has_news = false;
    if (child->life == LIFE_ENDED) {
        step_remark_on("collects %s", number);
        step_reap(key_of(KEY_THREAD, (uint32_t)number << 8), UINT8_MAX);
        REALLY("waitpid", number, status);
        memset(child, 0, sizeof *child);
    }
    return !thread->arguments[1] || copy_out(thread->arguments[1], &status, sizeof status)
               ? FIRST_PID + number
               : -1;
}

const struct call call_waitpid = {"waitpid", "i4i",         CALL_SLOW | CALL_OUTLASTS | CALL_TESTS,
                                  run_wait,  wait_is_ready, .choices = wait_choices};

static long run_getpid(struct thread *thread, int choice)
{
    (void)choice;
    return FIRST_PID + thread->process;
}

static long run_gettid(struct thread *thread, int choice)
{
    (void)choice;
    return FIRST_PID + thread_number(thread);
}

static long run_getppid(struct thread *thread, int choice)
{
    const struct process *const process = process_of(thread);

    (void)choice;
    if (process->was_started)
        return FIRST_PID - 1;
    if (process->parent == NO_PLACE) {
        step_use(key_of(KEY_PROCESS, 0), MAX_THREADS, TOUCH_READ); /* whichever it was */
        return 1;
    }
    step_use(key_of(KEY_PROCESS, process->parent), 1, TOUCH_READ);
    return FIRST_PID + process->parent;
}

/* 0 is the caller's own. */
static struct process *process_with_pid(const struct thread *thread, long pid)
{
    const size_t number = pid ? (size_t)(pid - FIRST_PID) : thread->process;

    step_use(key_of(KEY_PROCESS, (uint32_t)number), 1, TOUCH_READ);
    if (number >= MAX_THREADS || kernel->processes[number].life == LIFE_NONE) {
        call_fail(ESRCH);
        return NULL;
    }
    return &kernel->processes[number];
}

static long run_getpgid(struct thread *thread, int choice)
{
    const struct process *const process = process_with_pid(thread, thread->arguments[0]);

    (void)choice;
    return process ? FIRST_PID + process->group : -1;
}

/* The variant is 1 for setsid. */
static long run_setpgid(struct thread *thread, int choice)
{
    struct process *const process = process_with_pid(thread, thread->arguments[0]);
    const long group = thread->arguments[1];

    (void)choice;
    if (!process)
        return -1;
    if (group && (group < FIRST_PID || group >= FIRST_PID + MAX_THREADS))
        return call_fail(group < 0 ? EINVAL : EPERM);
    if (thread->call->variant && process->group == thread->process)
        return call_fail(EPERM);
    process->group = group ? (uint8_t)(group - FIRST_PID) : process_number(process);
    return thread->call->variant ? FIRST_PID + process->group : 0;
}

static long refuse(struct thread *thread, int choice)
{
    (void)choice;
    return call_refuse(as_pointer(thread->arguments[0]));
}

const struct call call_unmodelled = {"unmodelled", "p", 0, .run = refuse};
const struct call call_gettid = {"gettid", "", 0, .run = run_gettid};

// clang-format off
const struct call *const process_calls[] = {
    &call_waitpid,
    ROW("fork", "", CALL_EAGER, run_fork, .merges = is_alone),
    ROW("_exit", "i", CALL_EAGER, run_exit, .merges = exit_merges),
    ROW("_Exit", "i", CALL_EAGER, run_exit, .merges = exit_merges),
    ROW("getpid", "", 0, .run = run_getpid),
    &call_gettid,
    ROW("getppid", "", CALL_EAGER | CALL_SETUP | CALL_TESTS, .run = run_getppid),
    ROW("getpgid", "i", CALL_STEP | CALL_SETUP, .run = run_getpgid),
    ROW("getpgrp", "", CALL_STEP | CALL_SETUP, .run = run_getpgid),
    ROW("setpgid", "ii", CALL_STEP, .run = run_setpgid),
    ROW("setpgrp", "", CALL_STEP, .run = run_setpgid),
    ROW("setsid", "", CALL_STEP, run_setpgid, .variant = 1),
    NULL,
};
// clang-format on
