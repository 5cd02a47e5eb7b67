/* Memory: malloc and mmap. A resource is mapped at the same addresses by every process. */
#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/kernel/heap.h"
#include "programs/kernel/resource.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>

/* Linux itself refuses such a size. */
#define ABSURD_SIZE ((size_t)1 << 44)

static long allocate_block(struct thread *thread, size_t size)
{
    void *const block = heap_allocate(thread, size);

    if (!block && size < ABSURD_SIZE)
        return call_limit("the program allocates more than 250 MB");
    if (!block)
        call_fail(ENOMEM);
    else
        REALLY("memset", (long)block, 0, size < MEGABYTE ? (long)heap_block_size(block) : 0);
    return (long)block;
}

static long run_malloc(struct thread *thread, int choice)
{
    (void)choice;
    return allocate_block(thread, (size_t)thread->arguments[0]);
}

static long block_size(struct thread *thread, int choice)
{
    (void)choice;
    return (long)heap_block_size(as_pointer(thread->arguments[0]));
}

/* The library has announced a write to the whole block, so the order of all this is settled. */
static long run_free(struct thread *thread, int choice)
{
    void *const block = as_pointer(thread->arguments[0]);

    (void)choice;
    if (heap_block_size(block) > 0) {
        heap_free(block);
        return 0;
    }
    thread->call = &call_crash;
    thread->arguments[CRASH_SIGNAL] = SIGABRT;
    thread->arguments[CRASH_OBJECT] = (long)block;
    thread->arguments[CRASH_FORMAT] =
        (long)(heap_block_of(block) == block ? "frees %s a second time"
                                             : "frees %s, which malloc did not give it");
    return call_stay();
}

const struct call call_malloc = {"malloc", "l", 0, .run = run_malloc};
const struct call call_block_size = {"malloc_usable_size", "p", 0, .run = block_size};
const struct call call_free = {"free", "p", 0, .run = run_free};

static long map_privately(struct thread *thread, const struct resource *file, size_t offset,
                          size_t length)
{
    const long block = allocate_block(thread, length + 2 * (size_t)PAGE);
    const long start = (block + PAGE - 1) / PAGE * PAGE;

    if (block && file && offset < file->size)
        copy_out(start, bytes_of(file) + offset,
                 length < file->size - offset ? length : file->size - offset);
    return block ? start : (long)MAP_FAILED;
}

static long run_mmap(struct thread *thread, int choice)
{
    const long *const a = thread->arguments, flags = a[3];
    const size_t length = (size_t)a[1], offset = flags & MAP_ANONYMOUS ? 0 : (size_t)a[5];
    const struct open_file *const file = flags & MAP_ANONYMOUS ? NULL : file_in_use(a[4]);
    struct resource *resource =
        file && resource_of(file)->kind != RESOURCE_NULL ? resource_of(file) : NULL;

    (void)choice;
    if (flags & MAP_FIXED)
        return call_refuse("mmap with MAP_FIXED");
    if (step.error)
        return -1;
    if (length == 0 || offset % PAGE != 0 || !(flags & (MAP_SHARED | MAP_PRIVATE)))
        return call_fail(EINVAL);
    if (resource && resource->kind != RESOURCE_FILE)
        return call_fail(ENODEV);
    if (file &&
        (!file_reads(file) || ((flags & MAP_SHARED) && (a[2] & PROT_WRITE) && !file_writes(file))))
        return call_fail(EACCES);
    if (resource)
        resource_use(resource, TOUCH_READ);
    if (!(flags & MAP_SHARED))
        return map_privately(thread, resource, offset, length);
    if (length > RESOURCE_SIZE || offset > RESOURCE_SIZE - length)
        return call_limit("a file, a mapping or the output is larger than 16 MB");
    if (!resource) {
        if (!(resource = resource_new(RESOURCE_FILE, 0)))
            return -1;
        resource_resize(resource, length);
        REALLY("create", resource_number(resource));
    }

    const long address =
        (long)resource_map(process_of(thread), resource, offset + length, a[2] & PROT_WRITE);
    REALLY("map", resource_number(resource), (long)(offset + length), address);
    return address + (long)offset;
}

static long run_munmap(struct thread *thread, int choice)
{
    struct resource *const resource = resource_mapped_at(process_of(thread), thread->arguments[0]);

    (void)choice;
    if (thread->arguments[0] % PAGE != 0 || thread->arguments[1] == 0)
        return call_fail(EINVAL);
    if (resource && process_of(thread)->has_threads)
        step_use(memory_key(thread, bytes_of(resource)), RESOURCE_SIZE, TOUCH_WRITE);
    if (resource)
        resource_unmap(process_of(thread), thread->arguments[0]);
    return 0;
}

static long run_msync(struct thread *thread, int choice)
{
    (void)choice;
    return thread->arguments[0] % PAGE == 0 ? 0 : call_fail(EINVAL);
}

const struct call *const mapping_calls[] = {
    ROW("mmap", "pliifl", CALL_EAGER | CALL_SETUP, .run = run_mmap),
    ROW("munmap", "pl", CALL_EAGER | CALL_SETUP, .run = run_munmap),
    ROW("msync", "pli", 0, .run = run_msync),
    NULL,
};
