#include "loader/subprocess.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    EXIT_NOT_FOUND = 127, /* as in the shell */
    POLL_MILLISECONDS = 50,
};

/* For a file that includes /dev/zero, or declares an array of gigabytes. */
#define MOST_MEMORY ((rlim_t)2 << 30)
#define MOST_FILE_SIZE ((rlim_t)256 << 20)

_Noreturn static void execute(const char *const arguments[], int output)
{
    const int input = open("/dev/null", O_RDONLY);

    if (input >= 0 && setsid() >= 0 && dup2(input, STDIN_FILENO) >= 0 &&
        dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0 &&
        child_limit(RLIMIT_FSIZE, MOST_FILE_SIZE) && child_limit(RLIMIT_DATA, MOST_MEMORY))
        execvp(arguments[0], (char *const *)arguments);
    _exit(EXIT_NOT_FOUND);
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
    if (!ended)
        run->ending = SUBPROCESS_LATE;
    else if (WIFEXITED(status) && WEXITSTATUS(status) == EXIT_NOT_FOUND)
        run->ending = SUBPROCESS_MISSING;
    else
        run->ending = status == 0 ? SUBPROCESS_SUCCEEDED : SUBPROCESS_FAILED;
    return true;
}

bool subprocess_run(const char *const arguments[], int seconds, struct subprocess *run,
                    struct error *error)
{
    int ends[2];

    *run = (struct subprocess){.ending = SUBPROCESS_FAILED};
    if (pipe2(ends, O_CLOEXEC) != 0)
        return error_call(error, "pipe2", errno);

    const pid_t pid = child_fork(error);
    if (pid == 0)
        execute(arguments, ends[1]);
    (void)close(ends[1]); /* closing a pipe loses nothing */

    const bool ok = pid > 0 && supervise(pid, ends[0], seconds, run, error);
    (void)close(ends[0]);
    return ok;
}
