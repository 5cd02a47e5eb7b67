/* wait blocks until some child ends, and returns that child's pid. The status is not the exit code:
 * it packs how the child ended, and macros unpack it. Ask WIFEXITED before WEXITSTATUS, and
 * WIFSIGNALED before WTERMSIG. Only the low 8 bits of an exit code survive.
 *
 * With no children left, wait fails at once with ECHILD. That is how a loop knows to stop. */
#define LESSON lesson_wait
#include "lesson.h"

static void collect(void)
{
    int status;
    const pid_t pid = CHECK(wait(&status));

    printf("  wait returns %d and status 0x%04x: ", pid, (unsigned)status);
    if (WIFEXITED(status))
        printf("WIFEXITED, and WEXITSTATUS is %d\n", WEXITSTATUS(status));
    else if (WIFSIGNALED(status))
        printf("WIFSIGNALED, and WTERMSIG is %d\n", WTERMSIG(status));
}

static void child_exits(int code)
{
    const pid_t child = CHECK(fork());

    if (child == 0)
        _exit(code);
    printf("child %d calls _exit(%d)\n", child, code);
    collect();
}

static void child_is_killed(int signal)
{
    const pid_t child = CHECK(fork());

    if (child == 0)
        for (;;)
            pause();
    printf("child %d is sent SIG%s\n", child, sigabbrev_np(signal));
    CHECK(kill(child, signal));
    collect();
}

int main(void)
{
    child_exits(0);
    child_exits(3);
    child_exits(300);
    child_is_killed(SIGTERM);
    child_is_killed(SIGKILL);

    const pid_t pid = wait(NULL);
    printf("no children are left\n  wait returns %d, and errno is %s\n", pid, error_name(errno));
    return 0;
}
