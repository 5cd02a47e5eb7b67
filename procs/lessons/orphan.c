/* A child does not die with its parent. It becomes an orphan, and the kernel gives it a new parent,
 * so that someone can still collect its status. getppid then gives a different answer.
 *
 * The new parent is the nearest ancestor that asked to be a subreaper, as the grandparent does
 * here, or else init, which has pid 1. */
#define LESSON lesson_orphan
#include "lesson.h"

#include <sys/prctl.h>

static int child_has_looked[2], parent_is_gone[2];

_Noreturn static void be_child(void)
{
    printf("child %d: getppid returns %d\n", getpid(), getppid());
    pass_baton(child_has_looked);
    await_baton(parent_is_gone);
    printf("child %d: getppid now returns %d\n", getpid(), getppid());
    leave();
}

_Noreturn static void be_parent(void)
{
    if (CHECK(fork()) == 0)
        be_child();
    await_baton(child_has_looked);
    printf("parent %d: exits without waiting\n", getpid());
    leave();
}

int main(void)
{
    CHECK(pipe(child_has_looked));
    CHECK(pipe(parent_is_gone));
    CHECK(prctl(PR_SET_CHILD_SUBREAPER, 1));
    printf("grandparent %d: offers to adopt\n", getpid());

    const pid_t parent = CHECK(fork());
    if (parent == 0)
        be_parent();
    reap(parent);
    pass_baton(parent_is_gone);

    const pid_t orphan = CHECK(wait(NULL));
    printf("grandparent %d: wait returns %d, which it never forked\n", getpid(), orphan);
    return 0;
}
