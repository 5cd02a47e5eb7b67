/* A process that has ended gives back its memory and its files, but the kernel keeps its pid and
 * its status until the parent asks. Until then it is a zombie, in state Z, and ps calls it
 * <defunct>.
 *
 * No signal gets rid of a zombie, since it is dead already. Only a wait does. A server that forks
 * and never waits will run out of pids. */
#define LESSON lesson_zombie
#include "lesson.h"

static void show(const char *when, pid_t child)
{
    const char state = state_of(child);

    if (state)
        printf("%-24s /proc/%d/stat says state %c\n", when, child, state);
    else
        printf("%-24s /proc/%d is gone\n", when, child);
}

int main(void)
{
    siginfo_t info;
    int go[2], status;

    CHECK(pipe(go));

    const pid_t child = CHECK(fork());
    if (child == 0) {
        await_baton(go);
        _exit(7);
    }
    await_rest(child);
    show("while the child lives:", child);

    pass_baton(go);
    CHECK(waitid(P_PID, (id_t)child, &info, WEXITED | WNOWAIT)); /* waits, but does not reap */
    show("after its _exit(7):", child);

    CHECK(kill(child, SIGKILL));
    show("after SIGKILL:", child);

    CHECK(waitpid(child, &status, 0));
    show("after waitpid:", child);
    printf("the status that it kept: ");
    print_ending(status);
    return 0;
}
