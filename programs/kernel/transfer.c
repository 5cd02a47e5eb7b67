/* read and write, and waiting until they can be done: poll and select. */
#include "programs/kernel/calls.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/resource.h"
#include "programs/kernel/signal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/select.h>

enum {
    PIPE_CAPACITY = 65536,
    MOST_OUTPUT = 1 << 20, /* that is judged */
    HAS_OFFSET = 1,        /* a variant: pread and pwrite */
};

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* A write of up to PIPE_BUF bytes is whole. */
static bool has_room(const struct resource *pipe, size_t size)
{
    return PIPE_CAPACITY - pipe->size >= (size <= PIPE_BUF ? size : 1);
}

static short readiness(const struct open_file *file)
{
    const struct resource *const resource = resource_of(file);

    if (resource->kind == RESOURCE_POSIX_QUEUE)
        return (short)((resource->count > 0 ? POLLIN : 0) |
                       (resource->count < resource->most ? POLLOUT : 0));
    if (resource->kind != RESOURCE_PIPE)
        return POLLIN | POLLOUT;
    return (short)((file_reads(file)
                        ? (resource->size > 0 ? POLLIN : 0) |
                              (resource->writers == 0 && resource->was_operated_on ? POLLHUP : 0)
                        : 0) |
                   (file_writes(file) ? (has_room(resource, PIPE_BUF) ? POLLOUT : 0) |
                                            (resource->readers == 0 ? POLLERR : 0)
                                      : 0));
}

/* The pipe that a call may have to wait for, or NULL. */
static const struct resource *blocking_pipe(const struct thread *thread, bool writes)
{
    const struct open_file *const file = file_at(process_of(thread), thread->arguments[0]);

    return file && resource_of(file)->kind == RESOURCE_PIPE && !(file->flags & O_NONBLOCK) &&
                   thread->arguments[2] != 0 && (writes ? file_writes(file) : file_reads(file))
               ? resource_of(file)
               : NULL;
}

static bool read_is_ready(const struct thread *thread)
{
    const struct resource *const pipe = blocking_pipe(thread, false);

    return !pipe || pipe->size > 0 || pipe->writers == 0;
}

static bool write_is_ready(const struct thread *thread)
{
    const struct resource *const pipe = blocking_pipe(thread, true);

    return !pipe || pipe->readers == 0 || has_room(pipe, (size_t)thread->arguments[2]);
}

/* What is not a pipe never makes anyone wait. */
static bool transfer_merges(const struct thread *thread)
{
    const struct open_file *const file = file_at(process_of(thread), thread->arguments[0]);

    return !file || !(resource_of(file)->kind == RESOURCE_PIPE ||
                      (file->resource == STANDARD_OUTPUT && world.judges_output));
}

static struct open_file *file_for(const struct thread *thread, bool writes)
{
    struct open_file *const file = file_in_use(thread->arguments[0]);
    const enum resource_kind kind = file ? resource_of(file)->kind : RESOURCE_NONE;

    step.is_virtual = kind != RESOURCE_FILE && kind != RESOURCE_PIPE;
    if (file && !(writes ? file_writes(file) : file_reads(file)))
        return call_fail(EBADF), NULL;
    if (file && thread->call->variant == HAS_OFFSET &&
        (kind != RESOURCE_FILE || thread->arguments[3] < 0))
        return call_fail(kind == RESOURCE_FILE ? EINVAL : ESPIPE), NULL;
    return file;
}

/* A file that is mapped is also memory. */
static void use_file(const struct thread *thread, const struct resource *file, enum touch touch)
{
    resource_use(file, touch);
    if (file->mapped)
        step_use(memory_key(thread, bytes_of(file)), file->mapped, touch);
}

static long read_device(const struct thread *thread, const struct resource *device)
{
    const size_t size = smaller((size_t)thread->arguments[2], PAGE);
    unsigned char bytes[PAGE];

    if (device->kind == RESOURCE_NULL && strcmp(name_text(device->name) + 1, "/dev/null") == 0)
        return 0;
    for (size_t i = 0; i < size; i++)
        bytes[i] = device->kind == RESOURCE_NULL
                       ? 0
                       : (unsigned char)(i * 151 + thread_number(thread) * 37UL + 11);
    step.flags |= device->kind == RESOURCE_NULL ? 0 : STEP_DRAWS;
    return copy_out(thread->arguments[1], bytes, size) ? (long)size : -1;
}

static long run_read(struct thread *thread, int choice)
{
    struct open_file *const file = file_for(thread, false);
    const bool has_offset = thread->call->variant == HAS_OFFSET;

    (void)choice;
    if (!file)
        return -1;

    struct resource *const resource = resource_of(file);
    if (resource->kind == RESOURCE_NULL || resource->kind == RESOURCE_RANDOM)
        return read_device(thread, resource);

    const size_t offset =
        smaller(has_offset ? (size_t)thread->arguments[3] : file->offset, resource->size);
    const size_t size = smaller((size_t)thread->arguments[2], resource->size - offset);
    const bool has_own_offset =
        has_offset || (file->references == 1 && !process_of(thread)->has_threads);

    use_file(thread, resource,
             (size == 0 || has_own_offset) && resource->kind != RESOURCE_PIPE ? TOUCH_READ
                                                                              : TOUCH_WRITE);
    if (resource->kind == RESOURCE_PIPE && resource->size == 0 && resource->writers > 0 &&
        thread->arguments[2] != 0)
        return call_fail(EAGAIN);
    if (!copy_out(thread->arguments[1], bytes_of(resource) + offset, size))
        return -1;
    if (resource->kind == RESOURCE_PIPE)
        resource_cut(resource, 0, size);
    else if (!has_offset)
        file->offset += (uint32_t)size;
    step.flags |= size > 0 && resource->kind == RESOURCE_PIPE ? STEP_CHANGES : 0;
    step_remark(size > 1    ? "gets %ld bytes"
                : size == 1 ? "gets 1 byte"
                            : "gets end of file",
                (long)size);
    return (long)size;
}

static long print(struct resource *screen, const char *text, size_t size)
{
    step.flags |= size > 0 ? STEP_PRINTS : 0;
    if (listener.printed)
        listener.printed(resource_number(screen) == STANDARD_ERROR, text, size);
    if (!world.judges_output || resource_number(screen) != STANDARD_OUTPUT)
        return (long)size;
    if (screen->size + size > MOST_OUTPUT)
        return call_limit("the program prints more than 1 MB");
    resource_write(screen, screen->size, text, size);
    return (long)size;
}

/* `done` is how much of a long write is in the pipe already. */
static long write_pipe(struct thread *thread, const struct open_file *file, const char *bytes,
                       size_t size)
{
    struct resource *const pipe = resource_of(file);

    resource_use(pipe, TOUCH_WRITE);
    if (size > 0 && pipe->readers == 0) {
        call_fail(EPIPE);
        signal_send(process_of(thread), thread, SIGPIPE);
        return -1;
    }
    if (!has_room(pipe, size))
        return call_fail(EAGAIN);

    const size_t part = smaller(size - thread->done, PIPE_CAPACITY - pipe->size);
    resource_write(pipe, pipe->size, bytes + thread->done, part);
    step_remark(part == 1 ? "writes 1 byte" : "writes %ld bytes", (long)part);
    if (part < size) {
        REALLY("write", thread->arguments[0], (long)(bytes + thread->done), (long)part);
        step.is_virtual = true;
    }
    thread->done += (uint32_t)part;
    return thread->done == size || (file->flags & O_NONBLOCK) ? thread->done : call_stay();
}

static long run_write(struct thread *thread, int choice)
{
    struct open_file *const file = file_for(thread, true);
    const char *const bytes = as_pointer(thread->arguments[1]);
    const size_t size = (size_t)thread->arguments[2];
    const bool has_offset = thread->call->variant == HAS_OFFSET;

    (void)choice;
    if (!file)
        return -1;

    struct resource *const resource = resource_of(file);
    if (resource->kind == RESOURCE_SCREEN)
        return print(resource, bytes, size);
    if (resource->kind != RESOURCE_FILE && resource->kind != RESOURCE_PIPE)
        return (long)size;
    step.flags |= STEP_CHANGES;
    if (resource->kind == RESOURCE_PIPE)
        return write_pipe(thread, file, bytes, size);

    const size_t offset = file->flags & O_APPEND ? resource->size
                          : has_offset           ? (size_t)thread->arguments[3]
                                                 : file->offset;
    use_file(thread, resource, TOUCH_WRITE);
    if (size > 0 && resource_write(resource, offset, bytes, size) && !has_offset)
        file->offset = (uint32_t)(offset + size);
    return (long)size;
}

#define TRANSFERS (CALL_SLOW | CALL_MERGES | CALL_REAL)
const struct call call_write = {"write",   "frn",          TRANSFERS,
                                run_write, write_is_ready, .merges = transfer_merges};

/* For stdio, whose buffers have a lock. A thread is not cancelled while it holds that. */
const struct call call_write_buffer = {"write",   "fpl",          TRANSFERS & ~CALL_CANCELS,
                                       run_write, write_is_ready, .merges = transfer_merges};
const struct call call_read_buffer = {
    "read",   "fpl",         (TRANSFERS & ~CALL_CANCELS) | CALL_TESTS,
    run_read, read_is_ready, .merges = transfer_merges};

static short poll_events(const struct thread *thread, const struct pollfd *asked)
{
    const struct open_file *const file = file_at(process_of(thread), asked->fd);

    return (short)(asked->fd < 0 ? 0
                   : !file       ? POLLNVAL
                                 : readiness(file) & (asked->events | POLLHUP | POLLERR));
}

static void note_polled(long fd)
{
    const struct open_file *const file = file_at(process_of(step.thread), fd);

    if (file)
        resource_use(resource_of(file), TOUCH_READ);
}

/* How many descriptors are ready, or minus an error number. With `answers`, say which. */
static long look_for_poll(const struct thread *thread, bool answers)
{
    struct pollfd *const asked = as_pointer(thread->arguments[0]);
    const size_t count = (size_t)thread->arguments[1];
    long ready = 0;
    int signal;

    if (count > FD_SETSIZE ||
        (count > 0 && access_obstacle(thread, asked, count * sizeof *asked, true, &signal)))
        return -EFAULT;
    for (size_t i = 0; i < count; i++) {
        const short events = poll_events(thread, &asked[i]);

        ready += events != 0;
        if (answers) {
            note_polled(asked[i].fd);
            copy_out((long)&asked[i].revents, &events, sizeof events);
        }
    }
    return ready;
}

static long look_for_select(const struct thread *thread, bool answers)
{
    static const short wanted[] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, 0};
    long ready = 0;
    int signal;

    for (size_t kind = 0; kind < COUNT_OF(wanted); kind++) {
        const fd_set *const asked = as_pointer(thread->arguments[1 + kind]);
        fd_set found;

        if (asked && access_obstacle(thread, asked, sizeof *asked, true, &signal))
            return -EFAULT;
        FD_ZERO(&found);
        for (int fd = 0; asked && fd < thread->arguments[0] && fd < FD_SETSIZE; fd++) {
            const struct open_file *const file = file_at(process_of(thread), fd);

            if (!FD_ISSET(fd, asked))
                continue;
            if (!file)
                return -EBADF;
            if (answers)
                note_polled(fd);
            if (readiness(file) & wanted[kind]) {
                FD_SET(fd, &found);
                ready++;
            }
        }
        if (asked && answers)
            copy_out((long)asked, &found, sizeof found);
    }
    return ready;
}

/* The variant is 1 for select. */
static long look(const struct thread *thread, bool answers)
{
    process_enter(thread->process);
    return (thread->call->variant ? look_for_select : look_for_poll)(thread, answers);
}

static bool poll_is_ready(const struct thread *thread)
{
    return look(thread, false) != 0;
}

static void come_to_poll(struct thread *thread)
{
    const struct timeval *const time = as_pointer(thread->arguments[4]);

    if (time)
        timer_set(thread, nanoseconds_of(&(struct timespec){time->tv_sec, time->tv_usec % 1000000 *
                                                                              MICROSECOND}));
    else if (!thread->call->variant && thread->arguments[2] >= 0)
        timer_set(thread, thread->arguments[2] * MILLISECOND);
}

static long run_poll(struct thread *thread, int choice)
{
    const long ready = look(thread, true);

    if (choice == TIME_IS_UP && thread->arguments[4])
        copy_out(thread->arguments[4], &(struct timeval){0}, sizeof(struct timeval));
    return ready < 0 ? call_fail((int)-ready) : ready;
}

#define POLLS (CALL_STEP | CALL_EINTR | CALL_CANCELS | CALL_TESTS)
// clang-format off
const struct call *const transfer_calls[] = {
    &call_write,
    ROW("read", "fxl", TRANSFERS | CALL_TESTS, run_read, read_is_ready, .merges = transfer_merges),
    ROW("pread", "fxll", CALL_EAGER | CALL_REAL | CALL_TESTS, run_read, .variant = HAS_OFFSET),
    ROW("pwrite", "frnl", CALL_EAGER | CALL_REAL, run_write, .variant = HAS_OFFSET),
    ROW("poll", "pli", POLLS, run_poll, poll_is_ready, .arrive = come_to_poll),
    ROW("select", "ipppt", POLLS, run_poll, poll_is_ready, .arrive = come_to_poll, .variant = 1),
    NULL,
};
// clang-format on
