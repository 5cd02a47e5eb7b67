/* The little that the lessons share. With this file beside it, each is a whole program:
 *
 *     cc -pthread zombie.c && ./a.out
 */
#ifndef PROCS_LESSONS_LESSON_H
#define PROCS_LESSONS_LESSON_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

_Noreturn static inline void fail(const char *call, int error)
{
    fprintf(stderr, "%.*s failed: %s\n", (int)strcspn(call, "("), call, strerror(error));
    _exit(EXIT_FAILURE);
}

static inline void require(bool ok, const char *call)
{
    if (!ok)
        fail(call, errno);
}

static inline int check(long result, const char *call)
{
    require(result != -1, call);
    return (int)result;
}

static inline void check_zero(int error, const char *call)
{
    if (error != 0)
        fail(call, error);
}

/* Most calls fail by returning -1 and setting errno. The pthread calls return the error itself. */
#define CHECK(call) check(call, #call)
#define CHECK_ZERO(call) check_zero(call, #call)

#ifdef HAVE_CONFIG_H
/* Inside run-problem, each lesson's main goes by the name that the lesson gave in LESSON. */
#define main LESSON
#else
/* Write each line at once, even into a file, as run-problem does. The stdio-buffer lesson says why.
 */
__attribute__((constructor)) static void write_whole_lines(void)
{
    require(setvbuf(stdout, NULL, _IOLBF, 0) == 0, "setvbuf");
}
#endif

/* How a child that has done its job ends. */
_Noreturn static inline void leave(void)
{
    require(fflush(stdout) == 0 && !ferror(stdout), "write");
    _exit(EXIT_SUCCESS);
}

/* Wait for a child that should end by calling leave. */
static inline void reap(pid_t child)
{
    int status;

    CHECK(waitpid(child, &status, 0));
    if (status != 0) {
        fprintf(stderr, "a child failed: wait status %#x\n", (unsigned)status);
        _exit(EXIT_FAILURE);
    }
}

static inline void print_ending(int status)
{
    if (WIFEXITED(status))
        printf("exited with status %d\n", WEXITSTATUS(status));
    else
        printf("killed by signal %d (SIG%s)\n", WTERMSIG(status), sigabbrev_np(WTERMSIG(status)));
}

/* "EAGAIN" and the like, or "ok" for 0. */
static inline const char *error_name(int error)
{
    return error == 0 ? "ok" : strerrorname_np(error);
}

/* A pipe as a baton: one process waits until another passes it. */
static inline void pass_baton(const int pipe_ends[2])
{
    CHECK(write(pipe_ends[1], "", 1));
}

static inline void await_baton(const int pipe_ends[2])
{
    char baton;

    CHECK(read(pipe_ends[0], &baton, 1));
}

/* A name for shm_open and sem_open. run-problem chooses it, so that it can always clean up. */
static inline const char *shared_name(void)
{
    static char name[32];

    snprintf(name, sizeof name, "/lesson-%d", getpid());

    const char *chosen = getenv("LESSON_SHARED_NAME");
    return chosen ? chosen : name;
}

/* Zeroed memory that children forked later will share. */
static inline void *shared_region(size_t size)
{
    const int fd = CHECK(shm_open(shared_name(), O_RDWR | O_CREAT | O_EXCL, 0600));

    CHECK(shm_unlink(shared_name()));
    CHECK_ZERO(posix_fallocate(fd, 0, (off_t)size));

    void *region = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    require(region != MAP_FAILED, "mmap");
    CHECK(close(fd));
    return region;
}

/* The state that ps shows for a process or a thread (R, S, T, Z, ...), or 0 if it is gone. */
static inline char state_of(pid_t pid)
{
    char text[128];

    snprintf(text, sizeof text, "/proc/%d/stat", pid);

    const int fd = open(text, O_RDONLY);
    if (fd == -1 && (errno == ENOENT || errno == ESRCH))
        return 0;
    require(fd != -1, "open");

    const ssize_t length = read(fd, text, sizeof text - 1);
    require(length > 0 || errno == ESRCH, "read");
    CHECK(close(fd));
    text[length > 0 ? length : 0] = '\0';

    const char *end_of_name = strrchr(text, ')'); /* "pid (name) state ..." */
    if (!end_of_name)
        return 0;
    return end_of_name[2];
}

/* Wait until a process or a thread has blocked or ended, and give its state. */
static inline char await_rest(pid_t pid)
{
    char state;

    while ((state = state_of(pid)) != 0 && state != 'S' && state != 'Z')
        CHECK(sched_yield());
    return state;
}

#endif
