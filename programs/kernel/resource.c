#include "programs/kernel/resource.h"

#include "base/intern.h"
#include "base/status.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

static struct intern names;

uint32_t name_number(enum name_space letter, const char *text)
{
    char name[PATH_MAX] = "";
    struct error error = {0};

    while (letter == NAME_OF_FILE ? strncmp(text, "./", 2) == 0 : text[0] == '/')
        text += letter == NAME_OF_FILE ? 2 : 1;
    append(name, sizeof name, "%c%s", letter, text);

    const uint32_t number = intern_add(&names, name, strlen(name) + 1, &error);
    if (number == NO_ID)
        die_of(&error);
    return number + 1;
}

const char *name_text(uint32_t name)
{
    return intern_get(&names, name - 1);
}

void resource_use(const struct resource *resource, enum touch touch)
{
    step_use(resource_key(resource), UINT16_MAX, touch);
}

struct resource *resource_new(enum resource_kind kind, uint32_t name)
{
    struct resource *resource = kernel->resources;

    while (resource < kernel->resources + MAX_RESOURCES && resource->kind != RESOURCE_NONE)
        resource++;
    if (resource == kernel->resources + MAX_RESOURCES) {
        call_limit("the program has more than 250 files, pipes, mappings and named objects");
        return NULL;
    }
    if (resource_number(resource) == kernel->resource_count)
        kernel->resource_count++;
    resource->kind = (uint8_t)kind;
    resource->name = name;
    resource->stays = name != 0;
    resource->made_at = step.thread ? step.thread->site : NO_CODE;
    if (name)
        step_use(key_of(KEY_NAME, name), 1, TOUCH_WRITE);
    return resource;
}

struct resource *resource_find(uint32_t name)
{
    step_use(key_of(KEY_NAME, name), 1, TOUCH_READ);
    for (size_t i = 0; name && i < kernel->resource_count; i++)
        if (kernel->resources[i].name == name && kernel->resources[i].kind != RESOURCE_GONE)
            return &kernel->resources[i];
    return NULL;
}

struct resource *resource_open(enum resource_kind kind, uint32_t name, long flags, bool *made)
{
    struct resource *const found = resource_find(name);

    *made = !found && (flags & O_CREAT);
    if (*made)
        return resource_new(kind, name);
    if (found && !((flags & O_CREAT) && (flags & O_EXCL)))
        return found;
    call_fail(found ? EEXIST : ENOENT);
    return NULL;
}

static void drop_if_unused(struct resource *resource)
{
    const bool had_id = resource->kind >= RESOURCE_SEGMENT;

    if (resource->references == 0 && resource->kind == RESOURCE_PIPE)
        resource_resize(resource, 0);
    if (resource->references > 0 || resource->stays)
        return;
    if (resource->mapped > resource->size)
        resource->size = resource->mapped;
    resource_resize(resource, whole_pages(resource->size));
    resource_resize(resource, 0);
    memset(resource, 0, sizeof *resource);
    resource->kind = had_id ? RESOURCE_GONE : RESOURCE_NONE;
}

void resource_unlink(struct resource *resource)
{
    if (resource->name)
        step_use(key_of(KEY_NAME, resource->name), 1, TOUCH_WRITE);
    resource->name = 0;
    resource->stays = false;
    drop_if_unused(resource);
}

long name_unlink(uint32_t name)
{
    struct resource *const resource = resource_find(name);

    if (!resource)
        return call_fail(ENOENT);
    resource_unlink(resource);
    return 0;
}

void resource_release(struct resource *resource)
{
    resource->references--;
    drop_if_unused(resource);
}

bool resource_resize(struct resource *resource, size_t size)
{
    if (size > RESOURCE_SIZE) {
        call_limit("a file, a mapping or the output is larger than 16 MB");
        return false;
    }
    if (resource->kind == RESOURCE_FILE && resource->references > 0 && size != resource->size) {
        const size_t kept = size < resource->size ? size : resource->size; /* it may be mapped */

        step_use(space_offset(bytes_of(resource)) + kept, RESOURCE_SIZE - kept, TOUCH_WRITE);
    }
    if (size < resource->size) {
        memory_touch(bytes_of(resource) + size, resource->size - size);
        memset(bytes_of(resource) + size, 0, resource->size - size);
    }
    resource->size = (uint32_t)size;
    return true;
}

bool resource_write(struct resource *resource, size_t offset, const void *bytes, size_t size)
{
    if (offset + size > resource->size && !resource_resize(resource, offset + size))
        return false;
    memory_touch(bytes_of(resource) + offset, size);
    memmove(bytes_of(resource) + offset, bytes, size);
    return true;
}

void resource_cut(struct resource *resource, size_t offset, size_t size)
{
    resource_write(resource, offset, bytes_of(resource) + offset + size,
                   resource->size - offset - size);
    resource_resize(resource, resource->size - size);
}

void *resource_map(struct process *process, struct resource *resource, size_t length, bool writable)
{
    uint8_t *const mapping = &process->mappings[resource_number(resource)];

    if (length > resource->mapped)
        resource->mapped = (uint32_t)length;
    if ((*mapping & MAPPING_COUNT) && !(*mapping & MAPPING_SECOND) &&
        resource->kind != RESOURCE_SEMAPHORE) {
        if (!space_add_second_address(resource_number(resource)))
            call_limit("this machine cannot give memory a second address");
        *mapping |= MAPPING_SECOND | (writable ? MAPPING_SECOND_WRITABLE : 0);
        resource->references++;
        return bytes_of(resource) + SECOND_ADDRESS;
    }
    if ((*mapping & MAPPING_COUNT) < MAPPING_COUNT) {
        (*mapping)++;
        resource->references++;
    }
    *mapping |= writable ? MAPPING_WRITABLE : 0;
    return bytes_of(resource);
}

struct resource *resource_mapped_at(const struct process *process, long address)
{
    const size_t index = (space_offset(as_pointer(address)) - SHARED_START) / RESOURCE_SIZE;
    const unsigned wanted = is_second_address(as_pointer(address)) ? MAPPING_SECOND : MAPPING_COUNT;

    return index < MAX_RESOURCES && (process->mappings[index] & wanted) ? &kernel->resources[index]
                                                                        : NULL;
}

void resource_unmap(struct process *process, long address)
{
    struct resource *const resource = resource_mapped_at(process, address);
    uint8_t *const mapping = &process->mappings[resource_number(resource)];

    if (is_second_address(as_pointer(address)))
        *mapping &= MAPPING_COUNT | MAPPING_WRITABLE;
    else if ((--*mapping & MAPPING_COUNT) == 0)
        *mapping &= MAPPING_SECOND | MAPPING_SECOND_WRITABLE;
    if (resource->kind == RESOURCE_SEGMENT)
        resource_use(resource, TOUCH_GIVE);
    resource_release(resource);
}

void resources_unmap_all(struct process *process)
{
    for (size_t i = 0; i < kernel->resource_count; i++)
        while (process->mappings[i])
            resource_unmap(process,
                           (long)(resource_bytes(i) +
                                  (process->mappings[i] & MAPPING_SECOND ? SECOND_ADDRESS : 0)));
}

struct open_file *file_at(const struct process *process, long fd)
{
    return fd >= 0 && fd < MAX_DESCRIPTORS && process->files[fd]
               ? &kernel->files[process->files[fd] - 1]
               : NULL;
}

static void use_descriptor(const struct process *process, long fd, enum touch touch)
{
    if (process->has_threads)
        step_use(key_of(KEY_DESCRIPTOR, (uint32_t)process_number(process) << 8 | (uint8_t)fd), 1,
                 touch);
}

struct open_file *file_in_use(long fd)
{
    struct open_file *const file = file_at(process_of(step.thread), fd);

    use_descriptor(process_of(step.thread), fd, TOUCH_READ);
    if (!file)
        call_fail(EBADF);
    return file;
}

bool file_reads(const struct open_file *file)
{
    return (file->flags & O_ACCMODE) != O_WRONLY;
}

bool file_writes(const struct open_file *file)
{
    return (file->flags & O_ACCMODE) != O_RDONLY;
}

long descriptor_add(struct process *process, struct open_file *file, long least)
{
    long fd = least;

    while (fd < MAX_DESCRIPTORS && process->files[fd])
        use_descriptor(process, fd++, TOUCH_READ);
    if (fd >= MAX_DESCRIPTORS)
        return call_limit("a process has more than 128 open descriptors");
    use_descriptor(process, fd, TOUCH_WRITE);
    process->files[fd] = (uint8_t)(file - kernel->files + 1);
    file->references++;
    return fd;
}

long descriptor_open(struct process *process, struct resource *resource, long flags)
{
    struct open_file *file = kernel->files;

    while (file < kernel->files + MAX_OPEN_FILES && file->references > 0)
        file++;
    if (file == kernel->files + MAX_OPEN_FILES)
        return call_limit("the program has more than 255 open files");
    if (file == kernel->files + kernel->file_count)
        kernel->file_count++;
    file->flags = (int)flags & (O_ACCMODE | O_APPEND | O_NONBLOCK);
    file->resource = resource_number(resource);
    resource->references++;
    resource->readers = (uint16_t)(resource->readers + file_reads(file));
    resource->writers = (uint16_t)(resource->writers + file_writes(file));
    resource->was_operated_on |= resource->kind == RESOURCE_PIPE && file_writes(file);

    const long fd = descriptor_add(process, file, 0);
    process->closes_on_exec[fd] = flags & O_CLOEXEC;
    return fd;
}

void descriptor_close(struct process *process, long fd)
{
    struct open_file *const file = file_at(process, fd);
    struct resource *const resource = resource_of(file);
    bool is_seen = resource->kind == RESOURCE_PIPE || file->lock;

    use_descriptor(process, fd, TOUCH_WRITE);
    process->files[fd] = 0;
    process->closes_on_exec[fd] = false;
    for (struct record_lock *lock = kernel->record_locks;
         lock < kernel->record_locks + MAX_RECORD_LOCKS; lock++) {
        if (lock->is_used && lock->resource == file->resource &&
            lock->process == process_number(process)) {
            memset(lock, 0, sizeof *lock);
            is_seen = true;
        }
    }
    if (is_seen)
        resource_use(resource, TOUCH_GIVE);
    if (--file->references > 0)
        return;
    resource->readers = (uint16_t)(resource->readers - file_reads(file));
    resource->writers = (uint16_t)(resource->writers - file_writes(file));
    memset(file, 0, sizeof *file);
    resource_release(resource);
}
