/* Calls on descriptors, other than reading and writing: pipe, dup, close, and locks on files. */
#include "programs/kernel/calls.h"
#include "programs/kernel/learned.h"
#include "programs/kernel/resource.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static long run_pipe(struct thread *thread, int choice)
{
    const long flags = thread->arguments[1];

    (void)choice;
    if (flags & O_DIRECT)
        return call_refuse("pipe2 with O_DIRECT");
    if (flags & ~(O_CLOEXEC | O_NONBLOCK))
        return call_fail(EINVAL);

    struct resource *const pipe = resource_new(RESOURCE_PIPE, 0);
    if (!pipe)
        return -1;

    const int ends[2] = {(int)descriptor_open(process_of(thread), pipe, flags | O_RDONLY),
                         (int)descriptor_open(process_of(thread), pipe, flags | O_WRONLY)};
    return copy_out(thread->arguments[0], ends, sizeof ends) ? 0 : -1;
}

static long run_close(struct thread *thread, int choice)
{
    (void)choice;
    if (!file_in_use(thread->arguments[0]))
        return -1;
    descriptor_close(process_of(thread), thread->arguments[0]);
    return 0;
}

const struct call call_close = {"close", "f", CALL_EAGER | CALL_REAL, .run = run_close};

static long run_dup(struct thread *thread, int choice)
{
    struct open_file *const file = file_in_use(thread->arguments[0]);

    (void)choice;
    return file ? descriptor_add(process_of(thread), file, 0) : -1;
}

static long run_dup2(struct thread *thread, int choice)
{
    struct open_file *const file = file_in_use(thread->arguments[0]);
    const long to = thread->arguments[1];

    (void)choice;
    if (!file || to < 0)
        return call_fail(EBADF);
    if (to == thread->arguments[0])
        return to;
    if (file_at(process_of(thread), to))
        descriptor_close(process_of(thread), to);
    return descriptor_add(process_of(thread), file, to);
}

/* Only files and pipes are really open in a replay. */
static struct open_file *regular_file(const struct thread *thread, int error)
{
    struct open_file *const file = file_in_use(thread->arguments[0]);

    step.is_virtual = !file || resource_of(file)->kind != RESOURCE_FILE;
    if (file && step.is_virtual)
        call_fail(error);
    return step.is_virtual ? NULL : file;
}

static long run_lseek(struct thread *thread, int choice)
{
    struct open_file *const file = regular_file(thread, ESPIPE);
    const long whence = thread->arguments[2], distance = thread->arguments[1];

    (void)choice;
    if (!file)
        return -1;
    resource_use(resource_of(file), file->references > 1 || process_of(thread)->has_threads
                                        ? TOUCH_WRITE
                                        : TOUCH_READ);

    const long from = whence == SEEK_CUR   ? file->offset
                      : whence == SEEK_END ? resource_of(file)->size
                                           : 0;
    if (whence < SEEK_SET || whence > SEEK_END || distance < -from)
        return call_fail(EINVAL);
    if (distance > (long)RESOURCE_SIZE - from)
        return call_limit("a file, a mapping or the output is larger than 16 MB");
    return file->offset = (uint32_t)(from + distance);
}

const struct call call_lseek = {"lseek", "fli", CALL_EAGER | CALL_REAL, .run = run_lseek};

static long run_ftruncate(struct thread *thread, int choice)
{
    const struct open_file *const file = regular_file(thread, EINVAL);

    (void)choice;
    if (!file)
        return -1;
    if (!file_writes(file) || thread->arguments[1] < 0)
        return call_fail(EINVAL);
    resource_use(resource_of(file),
                 resource_of(file)->size == thread->arguments[1] ? TOUCH_READ : TOUCH_WRITE);
    resource_resize(resource_of(file), (size_t)thread->arguments[1]);
    return 0;
}

static bool is_screen(const struct open_file *file)
{
    return file && resource_of(file)->kind == RESOURCE_SCREEN;
}

static long run_isatty(struct thread *thread, int choice)
{
    const struct open_file *const file = file_in_use(thread->arguments[0]);

    (void)choice;
    if (is_screen(file) && !(file->resource == STANDARD_OUTPUT && world.prints_to_file))
        return 1;
    call_fail(file ? ENOTTY : EBADF);
    return 0;
}

const struct call call_isatty = {"isatty", "f", 0, .run = run_isatty};

static long is_unwatched(struct thread *thread, int choice)
{
    (void)choice;
    return is_screen(file_at(process_of(thread), thread->arguments[0])) && !screen_is_buffered;
}

const struct call call_is_unwatched = {"isatty", "f", 0, .run = is_unwatched};

static long run_fsync(struct thread *thread, int choice)
{
    (void)choice;
    return file_in_use(thread->arguments[0]) ? 0 : -1;
}

static bool flock_conflicts(const struct open_file *file, long wanted)
{
    for (const struct open_file *other = kernel->files; other < kernel->files + kernel->file_count;
         other++)
        if (other != file && other->lock && other->resource == file->resource &&
            (other->lock == LOCK_EX || wanted == LOCK_EX))
            return true;
    return false;
}

/* To change a lock's kind, flock first lets go of it. */
static bool flock_is_ready(const struct thread *thread)
{
    const struct open_file *const file = file_at(process_of(thread), thread->arguments[0]);
    const long wanted = thread->arguments[1];

    return !file || file->lock || (wanted != LOCK_SH && wanted != LOCK_EX) ||
           !flock_conflicts(file, wanted);
}

static long run_flock(struct thread *thread, int choice)
{
    struct open_file *const file = file_in_use(thread->arguments[0]);
    const long wanted = thread->arguments[1] & ~LOCK_NB;

    (void)choice;
    if (!file)
        return -1;
    step.is_virtual = resource_of(file)->kind != RESOURCE_FILE;
    if (wanted != LOCK_SH && wanted != LOCK_EX && wanted != LOCK_UN)
        return call_fail(EINVAL);
    resource_use(resource_of(file), TOUCH_WRITE);
    if (file->lock && !step.is_virtual)
        REALLY("flock", thread->arguments[0], LOCK_UN);
    file->lock = 0;
    if (wanted != LOCK_UN && flock_conflicts(file, wanted))
        return thread->arguments[1] & LOCK_NB ? call_fail(EWOULDBLOCK) : call_stay();
    file->lock = wanted == LOCK_UN ? 0 : (uint8_t)wanted;
    return 0;
}

/* What fcntl or lockf is asked to do with a range of a file. */
struct lock_request {
    long command; /* 0 if it is something else, or makes no sense */
    short type;
    struct record_lock range;
};

/* The variant is 1 for lockf. */
static struct lock_request lock_request_of(const struct thread *thread)
{
    const long *const a = thread->arguments;
    const struct open_file *const file = file_at(process_of(thread), a[0]);
    struct flock asked = {a[1] == F_ULOCK ? F_UNLCK : F_WRLCK, SEEK_CUR, .l_len = a[2]};
    const long command = !thread->call->variant ? a[1]
                         : a[1] == F_LOCK       ? F_SETLKW
                         : a[1] == F_TEST       ? F_GETLK
                                                : F_SETLK;
    int signal;

    process_enter(thread->process);
    if (!file || (command != F_SETLK && command != F_SETLKW && command != F_GETLK) ||
        (!thread->call->variant &&
         access_obstacle(thread, as_pointer(a[2]), sizeof asked, false, &signal)))
        return (struct lock_request){0};
    if (!thread->call->variant)
        memcpy(&asked, as_pointer(a[2]), sizeof asked);

    const long start = asked.l_start + (asked.l_whence == SEEK_CUR   ? file->offset
                                        : asked.l_whence == SEEK_END ? resource_of(file)->size
                                                                     : 0);
    if (start < 0 || start > INT32_MAX || asked.l_len < 0 || asked.l_len > INT32_MAX)
        return (struct lock_request){0};
    return (struct lock_request){command,
                                 asked.l_type,
                                 {(uint32_t)start,
                                  asked.l_len ? (uint32_t)(start + asked.l_len) : UINT32_MAX,
                                  file->resource, thread->process, asked.l_type == F_WRLCK, true}};
}

static bool overlap(const struct record_lock *a, const struct record_lock *b)
{
    return a->is_used && a->resource == b->resource && a->start < b->end && b->start < a->end;
}

static const struct record_lock *lock_in_the_way(const struct lock_request *asked)
{
    for (const struct record_lock *each = kernel->record_locks;
         each < kernel->record_locks + MAX_RECORD_LOCKS; each++)
        if (asked->type != F_UNLCK && overlap(each, &asked->range) &&
            each->process != asked->range.process &&
            (each->is_exclusive || asked->range.is_exclusive))
            return each;
    return NULL;
}

/* Linux would end a circle of such waits with EDEADLK. Here it is the deadlock that it is. */
static bool fcntl_is_ready(const struct thread *thread)
{
    const struct lock_request asked = lock_request_of(thread);

    return asked.command != F_SETLKW || !lock_in_the_way(&asked);
}

static void add_record_lock(struct record_lock lock, uint32_t start, uint32_t end)
{
    struct record_lock *each = kernel->record_locks;

    while (each < kernel->record_locks + MAX_RECORD_LOCKS && each->is_used)
        each++;
    lock.start = start;
    lock.end = end;
    if (start < end && each == kernel->record_locks + MAX_RECORD_LOCKS)
        call_limit("the program has more than 32 locks on parts of files");
    else if (start < end)
        *each = lock;
}

static long lock_range(const struct thread *thread, const struct open_file *file,
                       const struct lock_request *asked)
{
    const struct record_lock *const other = lock_in_the_way(asked), *const range = &asked->range;

    resource_use(resource_of(file), TOUCH_WRITE);
    if (asked->command == F_GETLK && thread->call->variant)
        return other ? call_fail(EACCES) : 0;
    if (asked->command == F_GETLK) {
        struct flock answer;

        memcpy(&answer, as_pointer(thread->arguments[2]), sizeof answer);
        answer.l_type = (short)(!other ? F_UNLCK : other->is_exclusive ? F_WRLCK : F_RDLCK);
        if (other) {
            answer.l_whence = SEEK_SET;
            answer.l_start = other->start;
            answer.l_len = other->end == UINT32_MAX ? 0 : other->end - other->start;
            answer.l_pid = FIRST_PID + other->process;
        }
        return copy_out(thread->arguments[2], &answer, sizeof answer) ? 0 : -1;
    }
    if (asked->type != F_UNLCK && !(range->is_exclusive ? file_writes(file) : file_reads(file)))
        return call_fail(EBADF);
    if (other)
        return call_fail(EAGAIN);
    for (struct record_lock *each = kernel->record_locks;
         each < kernel->record_locks + MAX_RECORD_LOCKS; each++) {
        const struct record_lock old = *each;

        if (overlap(each, range) && each->process == range->process) {
            memset(each, 0, sizeof *each);
            add_record_lock(old, old.start, range->start);
            add_record_lock(old, range->end, old.end);
        }
    }
    if (asked->type != F_UNLCK)
        add_record_lock(*range, range->start, range->end);
    return 0;
}

static void clear_unused(struct thread *thread)
{
    const long command = thread->arguments[1];

    if (command != F_SETLK && command != F_SETLKW && command != F_GETLK)
        thread->arguments[2] =
            command == F_GETFL || command == F_GETFD ? 0 : (int)thread->arguments[2];
}

static long run_fcntl(struct thread *thread, int choice)
{
    const long fd = thread->arguments[0], command = thread->arguments[1],
               argument = thread->arguments[2];
    struct open_file *const file = file_in_use(fd);
    const struct lock_request asked = lock_request_of(thread);

    (void)choice;
    step.is_virtual = asked.command || (command != F_SETFL && command != F_DUPFD);
    if (!file)
        return -1;
    if (asked.command)
        return lock_range(thread, file, &asked);
    switch (thread->call->variant ? F_SETLK : command) {
    case F_DUPFD:
        return argument < 0 ? call_fail(EINVAL)
                            : descriptor_add(process_of(thread), file, argument);
    case F_GETFD:
        return process_of(thread)->closes_on_exec[fd];
    case F_SETFD:
        process_of(thread)->closes_on_exec[fd] = argument & FD_CLOEXEC;
        return 0;
    case F_GETFL:
        return file->flags;
    case F_SETFL:
        file->flags = (file->flags & O_ACCMODE) | ((int)argument & (O_APPEND | O_NONBLOCK));
        return 0;
    default:
        return call_refuse("this command of fcntl or lockf");
    }
}

const struct call call_fcntl = {"fcntl",   "fil",          CALL_SLOW | CALL_REAL | CALL_TESTS,
                                run_fcntl, fcntl_is_ready, .arrive = clear_unused};

// clang-format off
const struct call *const descriptor_calls[] = {
    &call_close, &call_lseek, &call_isatty, &call_fcntl,
    ROW("pipe", "8", CALL_EAGER | CALL_REAL | CALL_SETUP, .run = run_pipe),
    ROW("pipe2", "8i", CALL_EAGER | CALL_REAL | CALL_SETUP, .run = run_pipe),
    ROW("dup", "f", CALL_EAGER | CALL_REAL, .run = run_dup),
    ROW("dup2", "fi", CALL_EAGER | CALL_REAL, .run = run_dup2),
    ROW("ftruncate", "fl", CALL_EAGER | CALL_REAL | CALL_SETUP, .run = run_ftruncate),
    ROW("fsync", "f", 0, .run = run_fsync),
    ROW("fdatasync", "f", 0, .run = run_fsync),
    ROW("flock", "fi", CALL_SLOW | CALL_REAL | CALL_TESTS, run_flock, .ready = flock_is_ready),
    ROW("lockf", "fil", CALL_SLOW | CALL_TESTS, run_fcntl, fcntl_is_ready, .variant = 1),
    NULL,
};
// clang-format on
