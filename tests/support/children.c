#include "tests/support/children.h"

#include "base/child.h"
#include "base/clock.h"
#include "shm/region.h"
#include "tests/support/program.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_TOGETHER = 16
};

pid_t spawn(child_job *job, int me)
{
    struct error error = {0};
    const pid_t pid = child_fork(&error);

    if (pid == 0) {
        job(me);
        _exit(EXIT_SUCCESS);
    }
    ck_assert_msg(pid > 0, "%s", error.message);
    return pid;
}

int join(pid_t pid)
{
    int status;

    ck_assert_int_eq(child_wait(pid, &status, 0), pid);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

void run_together(child_job *job, int count)
{
    pid_t pids[MAX_TOGETHER];

    ck_assert_int_le(count, MAX_TOGETHER);
    for (int i = 0; i < count; i++)
        pids[i] = spawn(job, i);
    for (int i = 0; i < count; i++)
        ck_assert_int_eq(join(pids[i]), 0);
}

void child_check(bool holds, const char *claim, const char *file, int line)
{
    if (holds)
        return;
    fprintf(stderr, "%s:%d: in a child, '%s' is false\n", file, line, claim);
    _exit(EXIT_FAILURE);
}

void await_state(pid_t pid, char state)
{
    for (char now; (now = process_state(pid)) != state; clock_sleep(MILLISECOND))
        ck_assert_msg(now != 0 && now != 'Z', "it ended before it reached state %c", state);
}

long status_field(pid_t pid, const char *name)
{
    const char *label = text_of("\n%s:", name);
    const char *line = strstr(read_file(text_of("/proc/%ld/status", (long)pid)), label);

    ck_assert_msg(line, "no %s", name);
    return line ? strtol(line + strlen(label), NULL, 10) : -1;
}

void *share(size_t size)
{
    struct error error = {0};
    struct region region;

    ck_assert_msg(region_create(&region, size, &error), "%s", error.message);
    return region.base;
}
