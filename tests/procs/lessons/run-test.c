/* However a lesson goes wrong, the cause is named and nothing is left. */
#include "base/child.h"
#include "base/clock.h"
#include "base/interrupt.h"
#include "procs/lessons/frame/run.h"
#include "procs/lessons/lesson.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <glob.h>
#include <semaphore.h>
#include <sys/prctl.h>

#undef main

_Noreturn static void hang(void)
{
    for (;;)
        pause();
}

/* Two names in /dev/shm, and a child that would never end. */
static void make_a_mess(void)
{
    CHECK(shm_open(shared_name(), O_RDWR | O_CREAT | O_EXCL, 0600));
    require(sem_open(shared_name(), O_CREAT | O_EXCL, 0600, 0) != SEM_FAILED, "sem_open");
    if (CHECK(fork()) == 0)
        hang();
    printf("so far\n");
}

static int fails_in_a_child(void)
{
    make_a_mess();
    if (CHECK(fork()) == 0)
        CHECK(close(-1));
    hang();
}

static int crashes(void)
{
    make_a_mess();
    return raise(SIGKILL);
}

static int returns_failure(void)
{
    make_a_mess();
    return 3;
}

static int never_ends(void)
{
    make_a_mess();
    hang();
}

static int supervisor_signal;

static int signals_the_supervisor(void)
{
    make_a_mess();
    CHECK(kill(getppid(), supervisor_signal));
    hang();
}

static struct lesson_result result;

static void run_badly(int (*lesson_main)(void), int64_t timeout)
{
    ck_assert(interrupt_catch(&result.error));
    ck_assert(!lesson_run(&(struct lesson){.main = lesson_main}, timeout, &result));
}

static void assert_clean(pid_t supervisor)
{
    glob_t found;

    ck_assert(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    ck_assert_int_eq(glob(text_of("/dev/shm/*ipclab-%d-*", supervisor), 0, NULL, &found),
                     GLOB_NOMATCH);
}

static const struct {
    int (*lesson_main)(void);
    const char *message;
} failures[] = {
    {fails_in_a_child, "close failed: Bad file descriptor"},
    {crashes, "the lesson was killed by SIGKILL"},
    {returns_failure, "the lesson exited with status 3"},
};

START_TEST(a_failure_is_named)
{
    run_badly(failures[_i].lesson_main, 100 * SECOND);
    ck_assert_str_eq(result.error.message, failures[_i].message);
    ck_assert_str_eq(result.output, "so far\n");
    assert_clean(getpid());
}
END_TEST

START_TEST(a_hang_meets_the_timeout)
{
    run_badly(never_ends, 50 * MILLISECOND);
    ck_assert(result.timed_out);
    assert_clean(getpid());
}
END_TEST

START_TEST(an_interruption_is_no_error)
{
    supervisor_signal = SIGINT;
    run_badly(signals_the_supervisor, 100 * SECOND);
    alarm(0);
    ck_assert_int_eq(interrupt_signal(), SIGINT);
    ck_assert_int_eq(result.error.kind, ERROR_NONE);
    assert_clean(getpid());
}
END_TEST

START_TEST(a_lesson_clears_up_after_a_killed_supervisor)
{
    int ended = 0;

    supervisor_signal = SIGKILL;
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);

    const pid_t supervisor = child_fork(&result.error);
    if (supervisor == 0) {
        run_badly(signals_the_supervisor, 100 * SECOND);
        _exit(EXIT_FAILURE);
    }
    while (child_wait(-1, NULL, 0) > 0)
        ended++;
    ck_assert_int_eq(ended, 3);
    assert_clean(supervisor);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_failure_is_named, failures);
    tcase_add_test(tests, a_hang_meets_the_timeout);
    tcase_add_test(tests, an_interruption_is_no_error);
    tcase_add_test(tests, a_lesson_clears_up_after_a_killed_supervisor);
}
