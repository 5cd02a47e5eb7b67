/* Each fork of a tree goes wrong in turn. This file's fork takes the place of the C library's. */
#include "base/clock.h"
#include "base/interrupt.h"
#include "procs/fork-tree/tree.h"
#include "shm/region.h"
#include "tests/support/suite.h"

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FORKS = 3,
    PROCESSES = 1 << FORKS,
};

static atomic_int *forks_left; /* shared, because the whole tree forks */
static enum {
    REFUSED,
    KILLED_AFTER,
    STUCK
} trouble;
static struct tree_plan plan = {.timeout = 100 * SECOND};
static struct tree tree = {.plan = &plan};

pid_t fork(void)
{
    pid_t (*const real_fork)(void) = (pid_t(*)(void))dlsym(RTLD_NEXT, "fork");

    if (!forks_left || (*forks_left)-- != 0)
        return real_fork();
    while (trouble == STUCK)
        pause();
    if (trouble == REFUSED) {
        errno = EAGAIN;
        return -1;
    }

    const pid_t pid = real_fork();
    if (pid > 0)
        raise(SIGKILL);
    return pid;
}

static const char *failure_at(int fork_number)
{
    struct region counter;

    ck_assert(shape_loop(&plan.shape, FORKS, &tree.error));
    ck_assert(interrupt_catch(&tree.error));
    ck_assert(region_create(&counter, sizeof *forks_left, &tree.error));
    forks_left = counter.base;
    *forks_left = fork_number;

    ck_assert(!tree_run(&tree));
    ck_assert_int_eq(tree.error.kind, ERROR_FAILED);
    ck_assert(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    return tree.error.message;
}

START_TEST(a_refused_fork_is_named_and_leaves_nothing)
{
    const char *message = failure_at(_i);

    assert_contains(message, "fork failed: Resource temporarily unavailable");
}
END_TEST

START_TEST(a_parent_killed_inside_fork_leaves_nothing)
{
    trouble = KILLED_AFTER;

    const char *message = failure_at(_i);
    assert_contains(message, "died while the tree was growing");
}
END_TEST

START_TEST(a_stuck_fork_meets_the_timeout)
{
    trouble = STUCK;
    plan.timeout = 50 * MILLISECOND;

    const char *message = failure_at(1);
    assert_contains(message, "process p0 did not start in time");
    ck_assert(tree.timed_out);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_refused_fork_is_named_and_leaves_nothing, 0, PROCESSES);
    tcase_add_loop_test(tests, a_parent_killed_inside_fork_leaves_nothing, 1, PROCESSES);
    tcase_add_test(tests, a_stuck_fork_meets_the_timeout);
}
