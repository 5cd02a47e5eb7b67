/* faulty-lab is run-problem, linked with --wrap so that its calls come through here. */
#include "base/error.h"
#include "tests/faults/fault.h"

#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static struct fault *fault;

static struct place *this_place(void)
{
    void *callers[32];
    uintptr_t hash = 0;

    for (int i = backtrace(callers, COUNT_OF(callers)); i-- > 0;)
        hash = hash * 1000003 + (uintptr_t)callers[i];
    for (size_t i = 0; i < MAX_PLACES; i++) {
        struct place *place = &fault->places[(hash + i) % MAX_PLACES];
        uintptr_t found = 0;

        if (atomic_compare_exchange_strong(&place->callers, &found, hash) || found == hash)
            return place;
    }
    abort();
}

static bool fails(enum call call, int reason)
{
    if (!fault || (fault->call != call && fault->chance > 0) ||
        this_place()->visits++ >= fault->visits || ++fault->chances[call] != fault->chance)
        return false;
    errno = reason;
    return true;
}

#define WRAP(type, name, parameters, arguments, call, reason, failure)                             \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters                                                                  \
    {                                                                                              \
        return fails(call, reason) ? (failure) : __real_##name arguments;                          \
    }
#define WRAP_ALLOCATION(type, name, parameters, arguments, failure)                                \
    WRAP(type, name, parameters, arguments, CALL_ALLOCATION, ENOMEM, failure)

/* clang-format off */
WRAP(int, shm_open, (const char *name, int flags, mode_t mode), (name, flags, mode),
     CALL_SHM_OPEN, EMFILE, -1)
WRAP(int, posix_fallocate, (int fd, off_t start, off_t size), (fd, start, size),
     CALL_POSIX_FALLOCATE, 0, ENOSPC)
WRAP(void *, mmap, (void *at, size_t size, int access, int flags, int fd, off_t start),
     (at, size, access, flags, fd, start), CALL_MMAP, ENOMEM, MAP_FAILED)
WRAP(pid_t, fork, (void), (), CALL_FORK, EAGAIN, -1)
WRAP(ssize_t, write, (int fd, const void *bytes, size_t size), (fd, bytes, size),
     CALL_WRITE, ENOSPC, -1)
WRAP_ALLOCATION(void *, malloc, (size_t size), (size), NULL)
WRAP_ALLOCATION(void *, calloc, (size_t count, size_t size), (count, size), NULL)
WRAP_ALLOCATION(void *, realloc, (void *old, size_t size), (old, size), NULL)
WRAP_ALLOCATION(void *, reallocarray, (void *old, size_t count, size_t size), (old, count, size),
                NULL)
WRAP_ALLOCATION(char *, strdup, (const char *text), (text), NULL)
WRAP_ALLOCATION(char *, strndup, (const char *text, size_t size), (text, size), NULL)
WRAP_ALLOCATION(int, vasprintf, (char **text, const char *format, va_list list),
                (text, format, list), -1)
WRAP_ALLOCATION(FILE *, open_memstream, (char **text, size_t *size), (text, size), NULL)
/* clang-format on */

sem_t *__real_sem_open(const char *name, int flags, ...);
sem_t *__wrap_sem_open(const char *name, int flags, ...);
sem_t *__wrap_sem_open(const char *name, int flags, ...)
{
    va_list list;

    va_start(list, flags);
    const mode_t mode = flags & O_CREAT ? va_arg(list, mode_t) : 0;
    const unsigned value = flags & O_CREAT ? va_arg(list, unsigned) : 0;
    va_end(list);
    return fails(CALL_SEM_OPEN, ENOSPC) ? SEM_FAILED : __real_sem_open(name, flags, mode, value);
}

/* The C library's own calls to write cannot be wrapped. So a stream that is about to make one is
 * led to /dev/full, where the real call fails, now and from now on. */
static void fill_the_disk(FILE *stream)
{
    if (fileno(stream) < 0 || __fpending(stream) == 0 || !fails(CALL_WRITE, 0))
        return;

    const int full = open("/dev/full", O_WRONLY | O_CLOEXEC);
    if (full < 0 || dup2(full, fileno(stream)) < 0 || close(full) != 0)
        abort();
}

#define WRAP_FLUSH(name)                                                                           \
    int __real_##name(FILE *stream);                                                               \
    int __wrap_##name(FILE *stream);                                                               \
    int __wrap_##name(FILE *stream)                                                                \
    {                                                                                              \
        fill_the_disk(stream ? stream : stdout);                                                   \
        return __real_##name(stream);                                                              \
    }
WRAP_FLUSH(fflush)
WRAP_FLUSH(fclose)

__attribute__((constructor)) static void map_the_fault(void)
{
    const char *path = getenv("LAB_FAULT");
    const int fd = path ? open(path, O_RDWR | O_CLOEXEC) : -1;
    void *mapped = __real_mmap(NULL, sizeof *fault, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    void *caller;

    if (mapped == MAP_FAILED || close(fd) != 0)
        abort();
    (void)backtrace(&caller, 1); /* its first call loads a library, so get that over with */
    fault = mapped;
}
