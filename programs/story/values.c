#include "programs/story/values.h"

#include "programs/kernel/calls.h"
#include "programs/kernel/ending.h"
#include "programs/kernel/object.h"
#include "programs/kernel/system-v.h"
#include "programs/machine/access.h"
#include "programs/story/words.h"

#include <string.h>
#include <sys/sem.h>

enum {
    VALUE_WIDTH = 10
};

static enum variable_kind kind_of_object(const char *call)
{
    return strncmp(call, "sem_", strlen("sem_")) == 0        ? VARIABLE_SEMAPHORE
           : strstr(call, "rwlock")                          ? VARIABLE_RWLOCK
           : strstr(call, "mutex") || strstr(call, "spin")   ? VARIABLE_LOCK
           : strstr(call, "cond") || strstr(call, "barrier") ? VARIABLE_QUEUE
                                                             : VARIABLE_OTHER;
}

void variable_note(struct variable_notes *notes, const struct thread *thread)
{
    const char *const letters = thread->call->arguments;
    const long *const a = thread->arguments;
    const struct open_file *const file =
        letters[0] == 'f' ? file_at(process_of(thread), a[0]) : NULL;
    const struct resource *const set =
        letters[0] == 'k' ? system_v_find(RESOURCE_SEMAPHORE_SET, a[0]) : NULL;
    int signal;

    notes->process = thread->process;
    if (thread->call == &call_access || letters[0] == 'o') {
        notes->kind = letters[0] == 'o' ? kind_of_object(thread->call->name) : VARIABLE_PLAIN;
        notes->address = as_pointer(a[0]);
        notes->size = letters[0] == 'o' ? sizeof(int) : (size_t)a[ACCESS_SIZE];
        notes->key = memory_key(thread, notes->address);
    } else if (set && letters[1] == 'u' && a[2] == 1 &&
               !access_obstacle(thread, as_pointer(a[1]), sizeof(struct sembuf), false, &signal)) {
        notes->kind = VARIABLE_SET_MEMBER;
        notes->resource = set;
        notes->size = ((const struct sembuf *)as_pointer(a[1]))->sem_num;
        notes->key = resource_key(set) + notes->size;
    } else if (file && resource_of(file)->kind == RESOURCE_PIPE) {
        notes->kind = VARIABLE_PIPE;
        notes->resource = resource_of(file);
    }
}

/* A thread that can see it: of the process that used it last, unless it is shared. */
static const struct thread *viewer_of(const struct variable_notes *notes)
{
    int signal;

    FOR_THREADS(thread) {
        if (thread->life != LIFE_RUNNING ||
            (thread->process != notes->process && !space_is_shared(notes->address)))
            continue;
        process_enter(thread->process);
        if (space_offset(notes->address) < SPACE_SIZE &&
            !access_obstacle(thread, notes->address, notes->size, false, &signal))
            return thread;
    }
    return NULL;
}

static void describe_in_memory(struct teller *teller, const struct variable_notes *notes,
                               const struct thread *viewer, char text[WORDS_SIZE])
{
    const struct sync_object *const object = notes->address;
    int sleepers = 0;

    if (notes->kind == VARIABLE_PLAIN) {
        append_value(text, "", viewer, notes->address, notes->size);
    } else if (object->flags & OBJECT_DESTROYED) {
        append(text, WORDS_SIZE, "destroyed");
    } else if (notes->kind == VARIABLE_SEMAPHORE) {
        append(text, WORDS_SIZE, "%d", object->value);
    } else if (notes->kind == VARIABLE_QUEUE) {
        FOR_THREADS(each)
            sleepers += each->queue == notes->key;
        append(text, WORDS_SIZE, "%d asleep", sleepers);
    } else if (object->owner) {
        const struct thread *const owner = object_owner(viewer, object);

        append(text, WORDS_SIZE, "%s",
               owner ? teller_name(teller, thread_number(owner)) : "locked");
    } else {
        append(text, WORDS_SIZE,
               notes->kind == VARIABLE_RWLOCK && object->value ? "%d reading" : "free",
               object->value);
    }
}

struct variable_state variable_describe(struct teller *teller, const struct variable_notes *notes)
{
    const struct resource *const resource = notes->resource;
    const struct thread *const viewer =
        notes->address && notes->kind != VARIABLE_OTHER ? viewer_of(notes) : NULL;
    char text[WORDS_SIZE] = "";

    if (viewer)
        describe_in_memory(teller, notes, viewer, text);
    else if (notes->kind == VARIABLE_SET_MEMBER && resource->kind == RESOURCE_SEMAPHORE_SET &&
             notes->size < resource->count)
        append(text, sizeof text, "%d",
               ((const struct set_member *)(const void *)bytes_of(resource))[notes->size].value);
    else if (notes->kind == VARIABLE_PIPE && resource->kind == RESOURCE_PIPE)
        append(text, sizeof text, "%u bytes", resource->size);

    const char *const value = arena_text(&teller->story->arena, text[0] ? text : "?");
    return (struct variable_state){
        value, value, (int)strlen(value) > VALUE_WIDTH ? (int)strlen(value) : VALUE_WIDTH};
}
