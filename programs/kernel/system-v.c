/* System V keys, and shared memory segments. */
#include "programs/kernel/system-v.h"

#include "base/intern.h"
#include "programs/kernel/calls.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/shm.h>

struct resource *system_v_get(enum resource_kind kind, long key, long flags, bool *made)
{
    char name[32] = "";
    struct resource *resource;

    append(name, sizeof name, "%d %ld", kind, key);
    *made = key == IPC_PRIVATE;
    resource =
        *made ? resource_new(kind, 0)
              : resource_open(kind, name_number(NAME_OF_KEY, name),
                              (flags & IPC_CREAT ? O_CREAT : 0) | (flags & IPC_EXCL ? O_EXCL : 0),
                              made);
    if (resource)
        resource->stays = true;
    return resource;
}

struct resource *system_v_find(enum resource_kind kind, long id)
{
    const size_t number = (size_t)(id - FIRST_ID);

    return number < MAX_RESOURCES && kernel->resources[number].kind == kind
               ? &kernel->resources[number]
               : NULL;
}

struct resource *system_v_use(struct thread *thread, enum resource_kind kind)
{
    struct resource *const resource = system_v_find(kind, thread->arguments[0]);

    if (!resource) {
        if ((size_t)(thread->arguments[0] - FIRST_ID) < MAX_RESOURCES)
            resource_use(&kernel->resources[thread->arguments[0] - FIRST_ID], TOUCH_READ);
        step.is_virtual = true;
        call_fail(thread->done ? EIDRM : EINVAL);
    }
    return resource;
}

void system_v_note_existence(struct thread *thread)
{
    thread->done = system_v_find(RESOURCE_SEMAPHORE_SET, thread->arguments[0]) ||
                   system_v_find(RESOURCE_SYSTEM_V_QUEUE, thread->arguments[0]);
}

long system_v_remove(struct resource *resource)
{
    resource_use(resource, TOUCH_WRITE);
    step_remark("removes it", 0);
    resource_unlink(resource);
    return 0;
}

/* The file is taken to exist. */
static long run_ftok(struct thread *thread, int choice)
{
    const char *const path = as_pointer(thread->arguments[0]);

    (void)choice;
    if (!path)
        return call_fail(EFAULT);

    const char *const name = name_text(name_number(NAME_OF_FILE, path));
    return (int)((intern_hash(name, strlen(name)) & 0xffffffU) | 1U |
                 ((uint32_t)thread->arguments[1] & UINT8_MAX) << 24);
}

static long run_shmget(struct thread *thread, int choice)
{
    const size_t size = (size_t)thread->arguments[1];
    bool made;
    struct resource *const segment =
        system_v_get(RESOURCE_SEGMENT, thread->arguments[0], thread->arguments[2], &made);

    (void)choice;
    if (!segment)
        return -1;
    if (made && size == 0)
        resource_unlink(segment);
    if (made ? size == 0 : size > segment->size)
        return call_fail(EINVAL);
    if (made && resource_resize(segment, size))
        REALLY("shmget", system_v_id(segment), (long)size);
    return system_v_id(segment);
}

static long run_shmat(struct thread *thread, int choice)
{
    struct resource *const segment = system_v_use(thread, RESOURCE_SEGMENT);

    (void)choice;
    if (thread->arguments[1])
        return call_refuse("shmat at an address of its own choice");
    if (!segment)
        return -1;
    /* Once it is removed, the last detachment ends it. */
    resource_use(segment, segment->stays ? TOUCH_GIVE : TOUCH_WRITE);

    const long address = (long)resource_map(process_of(thread), segment, segment->size,
                                            !(thread->arguments[2] & SHM_RDONLY));
    REALLY("shmat", system_v_id(segment), address);
    return address;
}

static long run_shmdt(struct thread *thread, int choice)
{
    struct resource *const segment = resource_mapped_at(process_of(thread), thread->arguments[0]);

    (void)choice;
    if (!segment || segment->kind != RESOURCE_SEGMENT ||
        space_offset(as_pointer(thread->arguments[0])) % RESOURCE_SIZE != 0)
        return call_fail(EINVAL);
    if (process_of(thread)->has_threads)
        step_use(memory_key(thread, bytes_of(segment)), RESOURCE_SIZE, TOUCH_WRITE);
    resource_unmap(process_of(thread), thread->arguments[0]);
    return 0;
}

static long run_shmctl(struct thread *thread, int choice)
{
    struct resource *const segment = system_v_use(thread, RESOURCE_SEGMENT);
    struct shmid_ds status;

    (void)choice;
    if (!segment)
        return -1;
    if (thread->arguments[1] == IPC_RMID)
        return system_v_remove(segment);
    if (thread->arguments[1] != IPC_STAT)
        return call_refuse("shmctl, other than for IPC_RMID and IPC_STAT");
    resource_use(segment, TOUCH_READ);
    step_use(key_of(KEY_PROCESS, 0), MAX_THREADS, TOUCH_READ); /* a fork attaches too */
    memset(&status, 0, sizeof status);
    status.shm_segsz = segment->size;
    status.shm_nattch = segment->references;
    return copy_out(thread->arguments[2], &status, sizeof status) ? 0 : -1;
}

const struct call *const system_v_calls[] = {
    ROW("ftok", "si", 0, .run = run_ftok),
    ROW("shmget", "ili", CALL_EAGER | CALL_SETUP, .run = run_shmget),
    ROW("shmat", "kpi", CALL_EAGER | CALL_SETUP, .run = run_shmat),
    ROW("shmdt", "p", CALL_EAGER | CALL_SETUP, .run = run_shmdt),
    ROW("shmctl", "kip", CALL_STEP | CALL_SETUP | CALL_TESTS, .run = run_shmctl),
    NULL,
};
