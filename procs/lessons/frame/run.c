#include "procs/lessons/frame/run.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "shm/region.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TICK_MILLISECONDS = 5
};

/* A pipe from the lesson, and the text that has come through it. */
struct stream {
    int ends[2];
    char *text;
    size_t size;
};

/* For whatever the lesson creates in /dev/shm. */
static char shared_name[REGION_NAME_SIZE];

static void remove_names(void)
{
    /* As a rule both fail, because the lesson has removed them or never made them. */
    (void)shm_unlink(shared_name);
    (void)sem_unlink(shared_name);
}

/* The supervisor was killed, so the lesson's first process must clear up in its place. In glibc the
 * two unlink calls only build a path and call unlink, which is safe in a handler. */
static void clean_up_alone(int signal)
{
    (void)signal;
    remove_names();
    (void)kill(0, SIGKILL);
}

_Noreturn static void exit_failed(const char *call)
{
    fprintf(stderr, "%s failed: %s\n", call, strerror(errno));
    _exit(EXIT_FAILURE);
}

void lesson_enter(const struct lesson *lesson, int argc, char **argv)
{
    static char buffer[BUFSIZ];

    /* With each line written at once, the order of the output is the order of events. */
    if (setvbuf(stdout, buffer, _IOLBF, sizeof buffer) != 0)
        exit_failed("setvbuf");

    const int status = lesson->main ? lesson->main() : lesson->main_with_arguments(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout))
        exit_failed("write");
    _exit(status);
}

_Noreturn static void start(const struct lesson *lesson, int output, int errors)
{
    const struct sigaction action = {.sa_handler = clean_up_alone};

    if (dup2(output, STDOUT_FILENO) < 0 || dup2(errors, STDERR_FILENO) < 0)
        exit_failed("dup2");
    if (setpgid(0, 0) != 0)
        exit_failed("setpgid");
    if (sigaction(SIGHUP, &action, NULL) != 0)
        exit_failed("sigaction");
    if (prctl(PR_SET_PDEATHSIG, SIGHUP) != 0)
        exit_failed("prctl");
    if (setenv("LESSON_SHARED_NAME", shared_name, 1) != 0)
        exit_failed("setenv");
    lesson_enter(lesson, 1, (char *[]){program_invocation_name, NULL});
}

static bool open_stream(struct stream *stream, struct error *error)
{
    if (pipe2(stream->ends, O_CLOEXEC) != 0)
        return error_call(error, "pipe2", errno);
    return fcntl(stream->ends[0], F_SETFL, O_NONBLOCK) == 0 || error_call(error, "fcntl", errno);
}

static void close_stream(const struct stream *stream)
{
    for (size_t i = 0; i < COUNT_OF(stream->ends); i++)
        if (stream->ends[i] >= 0)
            (void)close(stream->ends[i]); /* a pipe has no late errors to report */
}

/* Take what is in the pipe now. What does not fit is dropped. */
static bool drain(const struct stream *stream, struct error *error)
{
    char chunk[1024];
    ssize_t length;

    while ((length = read(stream->ends[0], chunk, sizeof chunk)) > 0)
        append(stream->text, stream->size, "%.*s", (int)length, chunk);
    return length == 0 || errno == EAGAIN || error_call(error, "read", errno);
}

/* The first line in which one of the lesson's processes says that a call failed, or NULL. Other
 * lines may be the dynamic linker's or a sanitizer's remarks. */
static const char *find_failure(const char *errors)
{
    const char *line = strstr(errors, " failed: ");

    while (line && line > errors && line[-1] != '\n')
        line--;
    return line;
}

/* Returns when the lesson has ended, or must. It is left unreaped, which keeps its group's id ours.
 */
static bool watch(pid_t pid, const struct stream *output, const struct stream *errors,
                  int64_t timeout, struct lesson_result *result)
{
    struct pollfd pipes[] = {{output->ends[0], POLLIN, 0}, {errors->ends[0], POLLIN, 0}};
    struct error *error = &result->error;

    /* Adding up ticks, and not reading the clock, leaves out time spent under Ctrl-Z. */
    for (int64_t waited = 0; waited <= timeout; waited += TICK_MILLISECONDS * MILLISECOND) {
        siginfo_t ended = {0};

        if (poll(pipes, COUNT_OF(pipes), TICK_MILLISECONDS) < 0 && errno != EINTR)
            return error_call(error, "poll", errno);
        if (waitid(P_PID, (id_t)pid, &ended, WEXITED | WNOHANG | WNOWAIT) != 0)
            return error_call(error, "waitid", errno);
        if (!drain(output, error) || !drain(errors, error) || interrupt_signal())
            return false;

        const char *failure = find_failure(errors->text);
        if (failure)
            return error_failed(error, "%.*s", (int)strcspn(failure, "\n"), failure);
        if (ended.si_pid == 0)
            continue;
        if (ended.si_code != CLD_EXITED)
            return error_failed(error, "the lesson was killed by %s", signal_name(ended.si_status));
        return ended.si_status == 0 ||
               error_failed(error, "the lesson exited with status %d", ended.si_status);
    }
    result->timed_out = true;
    return error_failed(error, "the lesson did not finish in time; raise --timeout if the machine "
                               "is busy");
}

static void clean_up(pid_t pid)
{
    /* First the leader, which may not have made its group yet. We adopt the rest as they die. */
    (void)kill(pid, SIGKILL);
    (void)kill(-pid, SIGKILL);
    (void)child_wait(pid, NULL, 0);
    while (child_wait(-pid, NULL, 0) > 0)
        continue;
    remove_names();
}

bool lesson_run(const struct lesson *lesson, int64_t timeout, struct lesson_result *result)
{
    char error_output[4096] = "";
    struct stream output = {{-1, -1}, result->output, sizeof result->output};
    struct stream errors = {{-1, -1}, error_output, sizeof error_output};
    bool ok = false;

    *result = (struct lesson_result){.status = STATUS_FAILED};
    region_fresh_name(shared_name);
    if (prctl(PR_SET_CHILD_SUBREAPER, 1) != 0)
        return error_call(&result->error, "prctl", errno);
    if (open_stream(&output, &result->error) && open_stream(&errors, &result->error)) {
        const pid_t pid = child_fork(&result->error);

        if (pid == 0)
            start(lesson, output.ends[1], errors.ends[1]);
        if (pid > 0) {
            ok = watch(pid, &output, &errors, timeout, result);
            clean_up(pid);
        }
    }
    close_stream(&output);
    close_stream(&errors);
    result->interrupted = interrupt_signal();
    if (ok || result->timed_out || result->interrupted)
        result->status = ok ? STATUS_OK : STATUS_INCONCLUSIVE;
    return ok;
}
