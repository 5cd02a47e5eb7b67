/* waitpid is wait with choices. It can ask for one particular child, and the others keep their
 * statuses until they are asked for. With WNOHANG it returns 0 where it would have blocked, so a
 * parent can get on with other work.
 *
 * With WUNTRACED and WCONTINUED it also reports a child that stops or goes on. That is how a shell
 * knows that you pressed Ctrl-Z. */
#define LESSON lesson_waitpid
#include "lesson.h"

static void ask(pid_t child, int options, const char *options_name)
{
    int status;
    const pid_t pid = CHECK(waitpid(child, &status, options));

    printf("  waitpid(%d, %s) returns %d: ", child, options_name, pid);
    if (pid == 0)
        printf("nothing to report yet\n");
    else if (WIFSTOPPED(status))
        printf("stopped by SIG%s\n", sigabbrev_np(WSTOPSIG(status)));
    else if (WIFCONTINUED(status))
        printf("continued\n");
    else
        print_ending(status);
}

int main(void)
{
    int go[2];

    CHECK(pipe(go));

    const pid_t quick = CHECK(fork());
    if (quick == 0)
        _exit(1);

    const pid_t slow = CHECK(fork());
    if (slow == 0) {
        await_baton(go);
        _exit(2);
    }

    while (state_of(quick) != 'Z')
        CHECK(sched_yield());
    printf("child %d has ended, and child %d has not\n", quick, slow);
    ask(slow, WNOHANG, "WNOHANG");

    printf("the parent sends SIGSTOP to %d\n", slow);
    CHECK(kill(slow, SIGSTOP));
    ask(slow, WUNTRACED, "WUNTRACED");

    printf("the parent sends SIGCONT to %d\n", slow);
    CHECK(kill(slow, SIGCONT));
    ask(slow, WCONTINUED, "WCONTINUED");

    printf("the parent lets %d end, and asks for it first\n", slow);
    pass_baton(go);
    ask(slow, 0, "0");
    ask(quick, 0, "0");
    return 0;
}
