/* How processes and threads begin and end, and what each thread has of its own. */
#include "programs/code/image.h"
#include "programs/kernel/calls.h"
#include "programs/library/library.h"
#include "programs/library/stream.h"

#include <alloca.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <setjmp.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A return from `function` has no line of its own. The function's first line stands for it. */
static struct caller after_return(any_function *function)
{
    const void *code;

    memcpy(&code, &function, sizeof code);
    return (struct caller){site_at(code), NULL};
}

static void change_library(struct caller caller)
{
    announce(caller, library, offsetof(struct library_data, token), ACCESS_WRITE | ACCESS_QUIET);
}

void leave_process(struct caller caller, int status)
{
    const struct function_list *destructors = &library->image->destructors;

    while (library->exit_handler_count > 0) {
        change_library(caller);
        library->exit_handlers[--library->exit_handler_count]();
    }
    for (size_t i = destructors->count; i-- > 0;)
        destructors->functions[i]();
    streams_end(caller);
    CALL(caller, &call_exit, status);
    abort();
}

/* pthread_cleanup_push is a macro that calls setjmp. A jump to that runs its handler, and then
 * comes back here. */
_Noreturn static void leave_thread(struct caller caller, void *result)
{
    __pthread_unwind_buf_t *const cleanup = self->cleanup;

    if (cleanup) {
        jmp_buf target = {0};

        self->result = result;
        self->cleanup = cleanup->__pad[0];
        memcpy(target, cleanup->__cancel_jmp_buf, sizeof cleanup->__cancel_jmp_buf);
        _longjmp(target, 1);
    }
    for (int round = 0; self->values && round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
        for (unsigned key = 0; key < library->key_count; key++) {
            void *const value = self->values[key];

            announce(caller, &self->values[key], sizeof value, ACCESS_WRITE | ACCESS_QUIET);
            self->values[key] = NULL;
            if (value && library->key_destructors[key])
                library->key_destructors[key](value);
        }
    }
    CALL(caller, &call_thread_end, (long)result); /* only the last thread comes back */
    leave_process(caller, 0);
}

static void cancel(struct caller caller)
{
    leave_thread(caller, PTHREAD_CANCELED);
}

static void push_cleanup(__pthread_unwind_buf_t *cleanup)
{
    cleanup->__pad[0] = self->cleanup;
    self->cleanup = cleanup;
}

static void pop_cleanup(__pthread_unwind_buf_t *cleanup)
{
    self->cleanup = cleanup->__pad[0];
}

static void next_cleanup(void)
{
    leave_thread(CALLER, self->result);
}

static void set_up_process(const struct image *image)
{
    const struct caller caller = after_return((any_function *)image->main);

    announce(caller, image->data, image->set_size, ACCESS_WRITE | ACCESS_QUIET);
    memcpy(image->data, image->first_values, image->set_size);
    change_library(caller);
    library->image = image;
    library->cancel = cancel;
    library->optind = library->opterr = 1;
    streams_begin(caller);
}

_Noreturn static void run_main(const struct image *image)
{
    char *next = library->arguments + 1; /* the first byte is their number */
    const int count = (unsigned char)library->arguments[0];
    char *arguments[count + 1];

    for (int i = 0; i < count; i++, next += strlen(next) + 1)
        arguments[i] = next;
    arguments[count] = NULL;
    for (size_t i = 0; i < image->constructors.count; i++)
        image->constructors.functions[i]();

    const struct thread_data *const own = self;
    const int status = image->main(count, arguments, environ);

    /* Threads may use main's locals until the process has ended, so exit must not run over them. */
    void *const kept = alloca(own->lent ? (uintptr_t)arguments - own->lent : 1);
    __asm__ volatile("" : : "r"(kept) : "memory");
    leave_process(after_return((any_function *)image->main), image->main_is_void ? 0 : status);
}

void library_enter(void)
{
    void *const argument = as_pointer(reply.argument);
    void *(*function)(void *);

    memcpy(&function, &reply.result, sizeof function);
    *self = (struct thread_data){0};
    if (!function)
        set_up_process(argument);

    const struct image *const image = library->image;
    if (image->thread_locals.size > 0) {
        self->locals = memset(alloca(image->thread_locals.size), 0, image->thread_locals.size);
        memcpy(self->locals,
               image->first_values +
                   ((const unsigned char *)image->thread_locals.first_values - image->data),
               image->thread_locals.set);
    }
    if (!function)
        run_main(image);

    void *const result = function(argument);
    self->cleanup = NULL;
    leave_thread(after_return((any_function *)function), result);
}

static void our_exit(int status)
{
    leave_process(CALLER, status);
}

static void our_pthread_exit(void *result)
{
    leave_thread(CALLER, result);
}

static int our_atexit(void (*handler)(void))
{
    if (library->exit_handler_count == MAX_EXIT_HANDLERS)
        return -1;
    change_library(CALLER);
    library->exit_handlers[library->exit_handler_count++] = handler;
    return 0;
}

static int our_pthread_create(pthread_t *id, const pthread_attr_t *attributes,
                              void *(*function)(void *), void *argument)
{
    int state = PTHREAD_CREATE_JOINABLE;

    if (attributes && pthread_attr_getdetachstate(attributes, &state) != 0)
        return EINVAL;
    if (!self->lent || (uintptr_t)__builtin_frame_address(0) < self->lent)
        self->lent = (uintptr_t)__builtin_frame_address(0);
    announce(CALLER, id, sizeof *id, ACCESS_WRITE); /* before the thread starts */
    return (int)CALL(CALLER, &call_thread_create, (long)function, (long)argument, (long)id,
                     state == PTHREAD_CREATE_DETACHED);
}

static int our_pthread_once(pthread_once_t *once, void (*function)(void))
{
    if (CALL(CALLER, &call_once_begin, (long)once)) {
        function();
        CALL(CALLER, &call_once_end, (long)once);
    }
    return 0;
}

static int our_key_create(pthread_key_t *key, void (*destructor)(void *))
{
    announce(CALLER, key, sizeof *key, ACCESS_WRITE);
    if (library->key_count == MAX_KEYS)
        return EAGAIN;
    change_library(CALLER);
    *key = library->key_count++;
    library->key_destructors[*key] = destructor;
    return 0;
}

static int our_key_delete(pthread_key_t key)
{
    if (key >= library->key_count)
        return EINVAL;
    change_library(CALLER);
    library->key_destructors[key] = NULL;
    return 0;
}

static void *our_getspecific(pthread_key_t key)
{
    return key < library->key_count && self->values ? self->values[key] : NULL;
}

static int our_setspecific(pthread_key_t key, void *value)
{
    if (key >= library->key_count)
        return EINVAL;
    if (!self->values)
        self->values = as_pointer(CALL(CALLER, &call_malloc, MAX_KEYS * sizeof value));
    announce(CALLER, &self->values[key], sizeof value, ACCESS_WRITE | ACCESS_QUIET);
    self->values[key] = value;
    return 0;
}

/* The index is a module, of which there is one, and an offset. */
static void *thread_local_address(const size_t index[2])
{
    return self->locals + index[1];
}

static int *errno_address(void)
{
    return &self->error;
}

// clang-format off
const struct call *const start_functions[] = {
    FUNCTION("exit", our_exit), FUNCTION("atexit", our_atexit),
    FUNCTION("pthread_exit", our_pthread_exit), FUNCTION("pthread_create", our_pthread_create),
    FUNCTION("pthread_once", our_pthread_once), FUNCTION("pthread_key_create", our_key_create),
    FUNCTION("pthread_key_delete", our_key_delete),
    FUNCTION("pthread_getspecific", our_getspecific),
    FUNCTION("pthread_setspecific", our_setspecific),
    FUNCTION("__pthread_register_cancel", push_cleanup),
    FUNCTION("__pthread_unregister_cancel", pop_cleanup),
    FUNCTION("__pthread_unwind_next", next_cleanup),
    FUNCTION("__tls_get_addr", thread_local_address), FUNCTION("__errno_location", errno_address),
    NULL,
};
// clang-format on
