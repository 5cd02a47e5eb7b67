#include "programs/machine/naming.h"

#include "programs/code/lines.h"
#include "programs/kernel/calls.h"
#include "programs/kernel/heap.h"
#include "programs/kernel/system-v.h"
#include "programs/library/data.h"

#include <string.h>
#include <sys/sem.h>

enum {
    MOST_FRAMES = 32,
    MOST_OPERATIONS = 4,
    REMEMBERED_STRINGS = 251,
};

static const struct thread *viewer;

static bool is_readable(const void *address, size_t size)
{
    int signal;

    return space_offset(address) < SPACE_SIZE &&
           (stack_of(address) >= MAX_THREADS || space_offset(address) % STACK_SIZE >= MEGABYTE) &&
           !access_obstacle(viewer, address, size, false, &signal);
}

/* Each frame starts with the frame before it, and the address to return to. */
static size_t frames_of(const struct thread *thread, struct frame frames[MOST_FRAMES])
{
    struct frame frame = {thread->site, thread->frame ? space + thread->frame : NULL};
    size_t count = 0;

    while (count < MOST_FRAMES && frame.site && stack_of(frame.pointer) == thread->stack &&
           frame.pointer >= space + thread->bottom &&
           frame.pointer + 2 * sizeof(void *) < stack_top(thread->stack)) {
        unsigned char *words[2];

        frames[count++] = frame;
        memcpy(words, frame.pointer, sizeof words);
        frame = (struct frame){site_at(as_pointer((long)words[1] - 1)), words[0]};
    }
    return count;
}

static bool seek_from(const struct thread *thread, struct name_query *query, char name[NAME_SIZE])
{
    struct frame frames[MOST_FRAMES];

    query->frames = frames;
    query->frame_count = frames_of(thread, frames);

    const bool found = name_find(query, name);
    query->frames = NULL;
    return found;
}

/* A local variable has the name that its own thread has for it. */
static bool seek(const struct thread *thread, struct name_query query, char name[NAME_SIZE])
{
    viewer = thread;
    process_enter(thread->process);
    query.image = world.images[process_of(thread)->image];
    query.is_readable = is_readable;
    FOR_THREADS(owner)
        if (owner->life == LIFE_RUNNING && owner->process == thread->process &&
            owner->stack == stack_of(query.address) && seek_from(owner, &query, name))
            return true;
    return seek_from(thread, &query, name);
}

void name_memory(const struct thread *thread, const void *address, size_t size,
                 char name[NAME_SIZE])
{
    const size_t resource = (space_offset(address) - SHARED_START) / RESOURCE_SIZE;

    process_enter(thread->process);

    const unsigned char *const block =
        space_is_shared(address) ? resource_bytes(resource) : heap_block_of(address);
    if (seek(thread, (struct name_query){.address = address, .block = block, .size = size}, name))
        return;
    if (space_is_shared(address) && kernel->resources[resource].kind == RESOURCE_SEMAPHORE &&
        kernel->resources[resource].name)
        append(name, NAME_SIZE, "/%s", name_text(kernel->resources[resource].name) + 1);
    else
        append(name, NAME_SIZE, "%s",
               space_is_shared(address)                               ? "some shared memory"
               : block                                                ? "a block from malloc"
               : stack_of(address) < MAX_THREADS                      ? "a local variable"
               : space_offset(address) - LIBRARY_START < LIBRARY_SIZE ? "data of the C library"
                                                                      : "an address");
}

/* The debugging information is slow to read, so the strings that fitted are remembered. */
bool string_overruns_array(const struct thread *thread, const char *text)
{
    static struct fit {
        const char *text;
        size_t length;
        code_site site;
    } fits[REMEMBERED_STRINGS];
    struct frame frames[MOST_FRAMES];

    viewer = thread;
    if (!is_readable(text, 1))
        return false;

    const size_t length = strlen(text);
    struct fit *const fit =
        &fits[(space_offset(text) + length + thread->site) % REMEMBERED_STRINGS];

    if (fit->text == text && fit->length == length && fit->site == thread->site)
        return false;

    const size_t room =
        name_room_in_array(&(struct name_query){.image = world.images[process_of(thread)->image],
                                                .frames = frames,
                                                .frame_count = frames_of(thread, frames),
                                                .address = (const unsigned char *)text,
                                                .size = 1});

    if (room > 0 && room <= length)
        return true;
    *fit = (struct fit){text, length, thread->site};
    return false;
}

static void name_system_v(const struct thread *thread, char name[NAME_SIZE])
{
    const long *const a = thread->arguments;
    const struct sembuf *const operations = as_pointer(a[1]);
    const struct resource *const set = system_v_find(RESOURCE_SEMAPHORE_SET, a[0]);

    if (a[0] < FIRST_ID || !seek(thread, (struct name_query){.id = (int)a[0]}, name)) {
        name[0] = '\0';
        append(name, NAME_SIZE, "id %ld", a[0]);
    }
    viewer = thread;
    for (long i = 0; set && set->count > 1 && thread->call->arguments[1] == 'u' && i < a[2] &&
                     i < MOST_OPERATIONS && is_readable(&operations[i], sizeof *operations);
         i++)
        append(name, NAME_SIZE, "[%u]", operations[i].sem_num);
}

bool name_subject(const struct thread *thread, char name[NAME_SIZE])
{
    const long first = thread->arguments[0];
    const struct open_file *const file = file_at(process_of(thread), first);

    name[0] = '\0';
    process_enter(thread->process);
    viewer = thread;
    if (thread->call == &call_access)
        name_memory(thread, as_pointer(first), (size_t)thread->arguments[1], name);
    else if (thread->call->arguments[0] == 'o')
        name_memory(thread, as_pointer(first), 1, name);
    else if (thread->call->arguments[0] == 'k')
        name_system_v(thread, name);
    else if (thread->call->arguments[0] == 's' && is_readable(as_pointer(first), 1))
        append(name, NAME_SIZE, "\"%.40s%s\"", (const char *)as_pointer(first),
               strnlen(as_pointer(first), 41) > 40 ? "…" : "");
    else if (thread->call->arguments[0] == 'f' && file &&
             resource_of(file)->kind == RESOURCE_SCREEN)
        return false;
    else if (thread->call->arguments[0] == 'f' && file && resource_of(file)->name)
        append(name, NAME_SIZE, "%s", name_text(resource_of(file)->name) + 1);
    else if (thread->call->arguments[0] == 'f')
        append(name, NAME_SIZE, "%s %ld",
               file && resource_of(file)->kind == RESOURCE_PIPE ? "pipe fd" : "fd", first);
    return name[0];
}

const char *thread_function(const struct thread *thread, size_t depth)
{
    struct frame frames[MOST_FRAMES];

    process_enter(thread->process);
    return depth < frames_of(thread, frames) ? site_function(frames[depth].site) : NULL;
}

bool thread_is_listed(const struct thread *thread, const char *list)
{
    struct frame frames[MOST_FRAMES];
    char name[NAME_SIZE];

    if (!list)
        return false;
    if (name_subject(thread, name) &&
        (name_is_listed(name, list) || name_is_listed(name + (name[0] == '/'), list)))
        return true;
    for (size_t i = frames_of(thread, frames); i-- > 0;)
        if (name_is_listed(site_function(frames[i].site), list))
            return true;
    return false;
}
