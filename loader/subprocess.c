#include "loader/subprocess.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    EXIT_NOT_RUN = 126, /* as in the shell */
    EXIT_NOT_FOUND = 127,
    POLL_MILLISECONDS = 50,
};

/* For a file that includes /dev/zero, or declares an array of gigabytes. */
#define MOST_MEMORY ((rlim_t)2 << 30)
#define MOST_FILE_SIZE ((rlim_t)256 << 20)

#define MEMORY_MARGIN ((rlim_t)24 << 20)
#define FILE_SIZE_MARGIN ((rlim_t)2 << 20)

static bool lower_limit(unsigned resource, rlim_t margin)
{
    struct rlimit now;

    /* The kernel takes a data limit of 0 for none. */
    return getrlimit(resource, &now) == 0 &&
           (now.rlim_cur == RLIM_INFINITY ||
            child_limit(resource, now.rlim_cur > margin ? now.rlim_cur - margin : 1));
}

static bool set_limits(bool lower)
{
    return child_limit(RLIMIT_FSIZE, MOST_FILE_SIZE) && child_limit(RLIMIT_DATA, MOST_MEMORY) &&
           child_limit(RLIMIT_CORE, 0) &&
           (!lower ||
            (lower_limit(RLIMIT_FSIZE, FILE_SIZE_MARGIN) &&
             lower_limit(RLIMIT_DATA, MEMORY_MARGIN) && lower_limit(RLIMIT_AS, MEMORY_MARGIN)));
}

_Noreturn static void execute(const char *const arguments[], int output,
                              const struct subprocess *run)
{
    if (dup2(output, STDOUT_FILENO) < 0 || dup2(output, STDERR_FILENO) < 0)
        _exit(EXIT_NOT_RUN);
    (void)close(STDIN_FILENO); /* so that the next file to be opened takes its place */
    if ((run->input ? dup(run->input) : open("/dev/null", O_RDONLY)) == STDIN_FILENO &&
        setsid() >= 0 && setenv("LC_ALL", "C", true) == 0 && set_limits(run->lower_limits))
        execvp(arguments[0], (char *const *)arguments);

    const int reason = errno;
    (void)dprintf(STDERR_FILENO, "cannot run %s: %s\n", arguments[0], strerror(reason));
    _exit(reason == ENOENT || reason == ENOTDIR || reason == EACCES || reason == ENAMETOOLONG
              ? EXIT_NOT_FOUND
              : EXIT_NOT_RUN);
}

/* The dynamic linker has the same status for a program that it has no room for. */
static bool is_missing(int status, const char *output)
{
    return WEXITSTATUS(status) == EXIT_NOT_FOUND &&
           (!output[0] || strstr(output, "cannot run ") || strstr(output, "not found") ||
            strstr(output, "No such file"));
}

/* Returns false once there is no more to come. */
static bool read_output(int output, struct subprocess *run)
{
    char block[4096];

    if (poll(&(struct pollfd){.fd = output, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0)
        return true;

    const ssize_t length = read(output, block, sizeof block);
    if (length > 0)
        append(run->output, sizeof run->output, "%.*s", (int)length, block);
    return length > 0 || (length < 0 && errno == EINTR);
}

/* It stays a zombie, so that nobody else can get its number before its group has been killed. */
static bool has_ended(pid_t pid)
{
    siginfo_t info = {0};

    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == pid;
}

static bool supervise(pid_t pid, int output, int seconds, struct subprocess *run,
                      struct error *error)
{
    const int64_t deadline = clock_now() + seconds * SECOND;
    bool ended = false;
    int status;

    while (!ended && clock_now() < deadline && !interrupt_signal()) {
        const size_t before = strlen(run->output);

        ended = has_ended(pid);
        if (!read_output(output, run))
            clock_sleep(ended ? 0 : MILLISECOND);
        else if (strlen(run->output) > before)
            ended = false; /* there may be more in the pipe */
    }
    /* Either fails only if there is nobody left to kill, or no such group yet. */
    (void)kill(pid, SIGKILL);
    (void)kill(-pid, SIGKILL);
    if (child_wait(pid, &status, 0) < 0)
        return error_call(error, "waitpid", errno);
    run->status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    if (!ended)
        run->ending = SUBPROCESS_LATE;
    else if (WIFSIGNALED(status))
        run->ending = SUBPROCESS_KILLED;
    else if (is_missing(status, run->output))
        run->ending = SUBPROCESS_MISSING;
    else
        run->ending = status == 0 ? SUBPROCESS_SUCCEEDED : SUBPROCESS_FAILED;
    return true;
}

bool subprocess_run(const char *const arguments[], int seconds, struct subprocess *run,
                    struct error *error)
{
    int ends[2];

    run->ending = SUBPROCESS_FAILED;
    run->output[0] = '\0';
    if (pipe2(ends, O_CLOEXEC) != 0)
        return error_call(error, "pipe2", errno);

    const pid_t pid = child_fork(error);
    if (pid == 0)
        execute(arguments, ends[1], run);
    (void)close(ends[1]); /* closing a pipe loses nothing */

    const bool ok = pid > 0 && supervise(pid, ends[0], seconds, run, error);
    (void)close(ends[0]);
    return ok;
}
