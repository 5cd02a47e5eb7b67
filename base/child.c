#include "base/child.h"

#include "base/clock.h"
#include "base/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

pid_t child_fork(struct error *error)
{
    const pid_t parent = getpid();

    /* The child would get a copy of whatever is still buffered. A failure stays on its stream, for
     * the stream's owner to find. */
    (void)fflush(NULL);

    const pid_t pid = fork();
    if (pid < 0)
        error_call(error, "fork", errno);
    if (pid != 0)
        return pid;

    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || !interrupt_forget())
        _exit(EXIT_FAILURE);

    /* The parent may have died before the request was made, and then no signal would come. An exit
     * status would look like a failure of the child's own, so it sends that signal itself. */
    if (getppid() != parent && raise(SIGKILL) != 0)
        _exit(EXIT_FAILURE);
    return 0;
}

bool child_limit(unsigned resource, rlim_t most)
{
    struct rlimit now;

    if (getrlimit(resource, &now) != 0)
        return false;
    now.rlim_cur = now.rlim_max = now.rlim_cur < most ? now.rlim_cur : most;
    return setrlimit(resource, &now) == 0;
}

pid_t child_wait(pid_t pid, int *status, int options)
{
    pid_t ended;

    while ((ended = waitpid(pid, status, options)) < 0 && errno == EINTR)
        continue;
    return ended;
}

const char *signal_name(int signal)
{
    static char name[24];
    const char *short_name = sigabbrev_np(signal);

    if (short_name)
        snprintf(name, sizeof name, "SIG%s", short_name);
    else
        snprintf(name, sizeof name, "signal %d", signal);
    return name;
}

char process_state(pid_t pid)
{
    char text[128];

    snprintf(text, sizeof text, "/proc/%ld/stat", (long)pid);

    const int fd = open(text, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;

    const ssize_t length = read(fd, text, sizeof text - 1);
    if (close(fd) != 0 || length <= 0)
        return 0;
    text[length] = '\0';

    /* "pid (name) state ...", where the name may have brackets of its own. */
    const char *bracket = strrchr(text, ')');
    if (!bracket || !bracket[1])
        return 0;
    return bracket[2];
}

long long process_status_number(pid_t pid, const char *label, struct error *error)
{
    char path[64], line[256];
    long long number = -1;

    snprintf(path, sizeof path, "/proc/%ld/status", (long)pid);

    FILE *file = fopen(path, "re");
    if (!file) {
        error_failed(error, "fopen failed for %s: %s", path, strerror(errno));
        return -1;
    }
    while (number < 0 && fgets(line, sizeof line, file))
        if (strncmp(line, label, strlen(label)) == 0)
            number = strtoll(line + strlen(label), NULL, 10);
    (void)fclose(file); /* nothing was written */
    if (number < 0)
        error_failed(error, "cannot read %s from %s", label, path);
    return number;
}

int64_t process_cpu_time(pid_t pid)
{
    struct timespec used;
    clockid_t clock;

    if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        return -1;
    return used.tv_sec * SECOND + used.tv_nsec;
}

int process_cores(void)
{
    cpu_set_t allowed;

    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) /* more than a cpu_set_t can hold */
        return (int)sysconf(_SC_NPROCESSORS_ONLN);
    return CPU_COUNT(&allowed);
}
