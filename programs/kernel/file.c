/* Names of files, FIFOs and POSIX shared memory. There are no folders: a path is only a name.
 *
 * A file that is on the machine is copied in when its name is first used. Nothing is written back.
 */
#include "base/heap.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/queue.h"
#include "programs/kernel/resource.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_READ_FILES = 64
};

static const struct {
    const char *path;
    enum resource_kind kind;
} devices[] = {{"/dev/null", RESOURCE_NULL},
               {"/dev/zero", RESOURCE_NULL},
               {"/dev/random", RESOURCE_RANDOM},
               {"/dev/urandom", RESOURCE_RANDOM}};

/* Each is read once, so that every schedule sees the same. */
struct machine_file {
    uint32_t name;
    char *bytes;
    size_t size; /* more than RESOURCE_SIZE if it is too large */
};

/* From the working folder, or else from beside the program. Only a regular file is opened. */
static bool read_machine_file(const char *path, struct machine_file *file)
{
    char beside[2 * PATH_MAX] = "";
    struct error ignored = {0};
    struct stat status;

    append(beside, sizeof beside, "%s/%s", world.images[0]->files[0].folder, path);
    if (stat(path, &status) != 0 && (path[0] == '/' || stat(path = beside, &status) != 0))
        return false;

    const int fd = S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (fd < 0)
        return false;
    file->size = (size_t)status.st_size;
    if (file->size <= RESOURCE_SIZE && (file->bytes = allocate(file->size, 1, &ignored))) {
        const ssize_t got = read(fd, file->bytes, file->size);

        file->size = got > 0 ? (size_t)got : 0;
    }
    (void)close(fd); /* nothing was written */
    return true;
}

static const struct machine_file *machine_file(uint32_t name)
{
    static struct machine_file files[MAX_READ_FILES];
    static size_t count;

    for (size_t i = 0; i < count; i++)
        if (files[i].name == name)
            return &files[i];
    if (count == MAX_READ_FILES || !read_machine_file(name_text(name) + 1, &files[count]))
        return NULL;
    files[count].name = name;
    return &files[count++];
}

static bool is_known(uint32_t name)
{
    for (size_t i = 0; i < kernel->resource_count; i++)
        if (kernel->resources[i].name == name)
            return true;
    return false;
}

/* The name that an argument points to. Whatever the machine has under it is now a resource. */
static uint32_t file_name(const struct thread *thread, int argument)
{
    const char *const path =
        thread->arguments[argument] ? as_pointer(thread->arguments[argument]) : "";
    const uint32_t name = name_number(NAME_OF_FILE, path);
    const struct machine_file *found;
    struct resource *resource;

    if (path[0] != '/' && process_of(thread)->has_changed_folder)
        call_refuse("a relative path after chdir");
    if (is_known(name))
        return name;
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        if (strcmp(path, devices[i].path) == 0)
            return resource_new(devices[i].kind, name), name;
    if (strncmp(path, "/dev/", strlen("/dev/")) == 0 ||
        strncmp(path, "/proc/", strlen("/proc/")) == 0) {
        call_refuse("a file under /dev or /proc");
    } else if ((found = machine_file(name)) && (resource = resource_new(RESOURCE_FILE, name)) &&
               resource_write(resource, 0, found->bytes, found->size)) {
        REALLY("create", resource_number(resource));
    }
    return name;
}

/* Each end of a FIFO waits for the other, and is woken as that is opened. `done` is the descriptor.
 */
static long open_fifo(struct thread *thread, struct resource *fifo, long flags)
{
    const long access = flags & O_ACCMODE;

    if (access == O_WRONLY && (flags & O_NONBLOCK) && fifo->readers == 0)
        return call_fail(ENXIO);

    const long fd = descriptor_open(process_of(thread), fifo, flags);
    REALLY("open", resource_number(fifo), flags & (O_ACCMODE | O_NONBLOCK), fd);
    if (fifo->readers > 0 && fifo->writers > 0)
        queue_wake_all(resource_key(fifo));
    else if (!(flags & O_NONBLOCK)) {
        thread->done = (uint32_t)fd;
        step_remark("waits for the other end", 0);
        return queue_join(thread, resource_key(fifo), PHASE_ASLEEP);
    }
    return fd;
}

static long open_named(struct thread *thread, uint32_t name, long flags)
{
    bool made;
    struct resource *const resource =
        step.stays ? NULL : resource_open(RESOURCE_FILE, name, flags, &made);

    if (!resource)
        return -1;
    if (made)
        REALLY("create", resource_number(resource));
    if (resource->kind == RESOURCE_PIPE || (flags & O_TRUNC))
        resource_use(resource, TOUCH_WRITE);
    if (resource->kind == RESOURCE_PIPE)
        return open_fifo(thread, resource, flags);
    if (flags & O_TRUNC)
        resource_resize(resource, 0);

    const long fd = descriptor_open(process_of(thread), resource, flags);
    if (resource->kind == RESOURCE_FILE)
        REALLY("open", resource_number(resource), flags & (O_ACCMODE | O_APPEND | O_TRUNC), fd);
    else
        REALLY("open nothing", fd);
    return fd;
}

static long run_open(struct thread *thread, int choice)
{
    const char *const path = as_pointer(thread->arguments[0]);

    (void)choice;
    if (thread->phase == PHASE_WOKEN)
        return thread->done;
    if (!path || !path[0])
        return call_fail(path ? ENOENT : EFAULT);
    return open_named(thread, file_name(thread, 0), thread->arguments[1]);
}

const struct call call_open = {"open", "si", CALL_STEP, run_open, .ready = is_awake};

static long run_shm_open(struct thread *thread, int choice)
{
    const char *const name = as_pointer(thread->arguments[0]);

    (void)choice;
    if (!name || !name[strspn(name, "/")] || strchr(name + strspn(name, "/"), '/'))
        return call_fail(EINVAL);
    return open_named(thread, name_number(NAME_OF_MEMORY, name), thread->arguments[1] | O_CLOEXEC);
}

static long run_shm_unlink(struct thread *thread, int choice)
{
    (void)choice;
    return thread->arguments[0]
               ? name_unlink(name_number(NAME_OF_MEMORY, as_pointer(thread->arguments[0])))
               : call_fail(ENOENT);
}

/* So that the machine's file is not copied in again. */
static void hide_machine_file(uint32_t name)
{
    if (machine_file(name) && !is_known(name))
        resource_new(RESOURCE_GONE, name);
}

static long run_unlink(struct thread *thread, int choice)
{
    const uint32_t name = file_name(thread, 0);
    const long result = name_unlink(name);

    (void)choice;
    hide_machine_file(name);
    return result;
}

static long run_rename(struct thread *thread, int choice)
{
    const uint32_t from = file_name(thread, 0), to = file_name(thread, 1);
    struct resource *const moved = resource_find(from), *const replaced = resource_find(to);

    (void)choice;
    if (!moved)
        return call_fail(ENOENT);
    if (replaced && replaced != moved)
        resource_unlink(replaced);
    moved->name = to;
    hide_machine_file(from);
    return 0;
}

static long run_mkfifo(struct thread *thread, int choice)
{
    bool made;
    const struct resource *const fifo =
        resource_open(RESOURCE_PIPE, file_name(thread, 0), O_CREAT | O_EXCL, &made);

    (void)choice;
    if (fifo)
        REALLY("create", resource_number(fifo));
    return fifo ? 0 : -1;
}

static long run_mknod(struct thread *thread, int choice)
{
    return S_ISFIFO(thread->arguments[1]) ? run_mkfifo(thread, choice)
                                          : call_refuse("mknod, other than for a FIFO");
}

static long run_access(struct thread *thread, int choice)
{
    (void)choice;
    return resource_find(file_name(thread, 0)) ? 0 : call_fail(ENOENT);
}

/* A daemon does this. The folder must be on the machine. */
static long run_chdir(struct thread *thread, int choice)
{
    const char *const path = as_pointer(thread->arguments[0]);
    struct stat status;

    (void)choice;
    if (!path || path[0] != '/')
        return call_refuse("chdir to a relative path");
    if (stat(path, &status) != 0)
        return call_fail(errno);
    if (!S_ISDIR(status.st_mode))
        return call_fail(ENOTDIR);
    process_of(thread)->has_changed_folder = true;
    return 0;
}

/* The variant is 1 for fstat. */
static long run_stat(struct thread *thread, int choice)
{
    const struct open_file *const file =
        thread->call->variant ? file_in_use(thread->arguments[0]) : NULL;
    const struct resource *const resource = file ? resource_of(file)
                                            : thread->call->variant
                                                ? NULL
                                                : resource_find(file_name(thread, 0));
    struct stat status;

    (void)choice;
    if (!resource)
        return call_fail(thread->call->variant ? EBADF : ENOENT);
    resource_use(resource, TOUCH_READ);
    memset(&status, 0, sizeof status);
    status.st_mode = 0644 | (resource->kind == RESOURCE_FILE   ? S_IFREG
                             : resource->kind == RESOURCE_PIPE ? S_IFIFO
                                                               : S_IFCHR);
    status.st_size = resource->kind == RESOURCE_FILE ? resource->size : 0;
    status.st_ino = resource_number(resource) + 1U;
    status.st_blksize = PAGE;
    return copy_out(thread->arguments[1], &status, sizeof status) ? 0 : -1;
}

// clang-format off
const struct call *const file_calls[] = {
    &call_open,
    ROW("shm_open", "si", CALL_EAGER | CALL_SETUP, .run = run_shm_open),
    ROW("shm_unlink", "s", CALL_EAGER | CALL_SETUP, .run = run_shm_unlink),
    ROW("unlink", "s", CALL_STEP, .run = run_unlink),
    ROW("remove", "s", CALL_STEP, .run = run_unlink),
    ROW("rename", "ss", CALL_STEP, .run = run_rename),
    ROW("mkfifo", "s", CALL_STEP, .run = run_mkfifo),
    ROW("mknod", "si", CALL_STEP, .run = run_mknod),
    ROW("access", "s", CALL_STEP | CALL_TESTS, .run = run_access),
    ROW("stat", "s8", CALL_STEP | CALL_TESTS, .run = run_stat),
    ROW("lstat", "s8", CALL_STEP | CALL_TESTS, .run = run_stat),
    ROW("chdir", "s", CALL_STEP, .run = run_chdir),
    ROW("fstat", "f8", CALL_STEP | CALL_TESTS, run_stat, .variant = 1),
    NULL,
};
// clang-format on
