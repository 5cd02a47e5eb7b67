/* Resources, their names, and the descriptors that lead to them. */
#ifndef PROGRAMS_KERNEL_RESOURCE_H
#define PROGRAMS_KERNEL_RESOURCE_H

#include "programs/kernel/step.h"

/* The first three. */
enum {
    STANDARD_OUTPUT,
    STANDARD_ERROR,
    STANDARD_INPUT,
};

/* Each kind of name has a letter. */
enum name_space {
    NAME_OF_FILE = 'f',
    NAME_OF_MEMORY = 'm',
    NAME_OF_SEMAPHORE = 's',
    NAME_OF_QUEUE = 'q',
    NAME_OF_KEY = 'k',
};

/* A name as a number, which is never 0; and its text, with its letter in front. */
uint32_t name_number(enum name_space letter, const char *text);
const char *name_text(uint32_t name);

static inline uint8_t resource_number(const struct resource *resource)
{
    return (uint8_t)(resource - kernel->resources);
}

static inline unsigned char *bytes_of(const struct resource *resource)
{
    return resource_bytes(resource_number(resource));
}

static inline use_key resource_key(const struct resource *resource)
{
    return key_of(KEY_RESOURCE, (uint32_t)resource_number(resource) << 16);
}

void resource_use(const struct resource *resource, enum touch touch);

/* NULL, after call_limit, if there is no room. */
struct resource *resource_new(enum resource_kind kind, uint32_t name);

struct resource *resource_find(uint32_t name);

/* Find a resource by its name or make it, as O_CREAT and O_EXCL say. NULL after call_fail. */
struct resource *resource_open(enum resource_kind kind, uint32_t name, long flags, bool *made);

/* Take its name away. It lasts as long as it has references. */
void resource_unlink(struct resource *resource);
long name_unlink(uint32_t name);

void resource_release(struct resource *resource);

/* False, after call_limit, if it cannot be so large. New bytes are zeros. */
bool resource_resize(struct resource *resource, size_t size);
bool resource_write(struct resource *resource, size_t offset, const void *bytes, size_t size);

/* Take some bytes out, and close the gap. */
void resource_cut(struct resource *resource, size_t offset, size_t size);

void *resource_map(struct process *process, struct resource *resource, size_t length,
                   bool writable);

/* The resource that is mapped at an address, or NULL. */
struct resource *resource_mapped_at(const struct process *process, long address);
void resource_unmap(struct process *process, long address);
void resources_unmap_all(struct process *process);

/* NULL if it is not open. file_in_use also notes the use, and fails with EBADF. */
struct open_file *file_at(const struct process *process, long fd);
struct open_file *file_in_use(long fd);

static inline struct resource *resource_of(const struct open_file *file)
{
    return &kernel->resources[file->resource];
}

bool file_reads(const struct open_file *file);
bool file_writes(const struct open_file *file);

/* These return the lowest free descriptor from `least` on, or call_fail. */
long descriptor_open(struct process *process, struct resource *resource, long flags);
long descriptor_add(struct process *process, struct open_file *file, long least);
void descriptor_close(struct process *process, long fd);

#endif
