/* The pool, with jobs that know nothing of grading. */
#include "base/child.h"
#include "base/interrupt.h"
#include "procs/pool.h"
#include "tests/support/suite.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    JOBS = 5
};

static struct job_result results[JOBS];
static char replies[JOBS][32];
static int calls[JOBS];

static void keep(void *context, size_t job, const struct job_result *result)
{
    (void)context;
    calls[job]++;
    results[job] = *result;
    if (!result->reply || !fgets(replies[job], sizeof replies[job], result->reply))
        replies[job][0] = '\0';
}

static void run_all(void (*run)(void *context, size_t job), double seconds)
{
    const struct pool_settings settings = {
        .children = 2, .seconds = seconds, .memory = (size_t)256 << 20, .run = run, .done = keep};
    struct error error = {0};

    ck_assert_msg(interrupt_catch(&error) && pool_run(&settings, JOBS, &error), "%s",
                  error.message);
    ck_assert_int_eq(child_wait(-1, NULL, WNOHANG), -1);
    for (size_t job = 0; job < JOBS; job++)
        ck_assert_int_eq(calls[job], 1);
}

static bool write_square(FILE *stream, const void *job)
{
    return fprintf(stream, "%zu", *(const size_t *)job * *(const size_t *)job) > 0;
}

static bool fail_to_write(FILE *stream, const void *data)
{
    (void)stream, (void)data;
    errno = ENOSPC;
    return false;
}

static void square(void *context, size_t job)
{
    (void)context;
    pool_reply(write_square, &job);
}

static void go_wrong(void *context, size_t job)
{
    if (job == 1)
        (void)raise(SIGKILL);
    if (job == 2)
        pool_reply(fail_to_write, NULL);
    square(context, job);
}

static void wait_for_a_signal(void *context, size_t job)
{
    while (!interrupt_signal())
        (void)usleep(1000);
    square(context, job);
}

START_TEST(each_job_gets_its_own_reply)
{
    run_all(square, 60);
    for (long job = 0; job < JOBS; job++) {
        ck_assert(results[job].started && results[job].stop == JOB_NOT_STOPPED);
        ck_assert_int_eq(strtol(replies[job], NULL, 10), job * job);
    }
}

START_TEST(a_job_that_goes_wrong_spoils_no_other)
{
    run_all(go_wrong, 60);
    ck_assert_int_eq(WTERMSIG(results[1].wait_status), SIGKILL);
    ck_assert_int_eq(results[2].write_error, ENOSPC);
    ck_assert_str_eq(replies[3], "9");
}

START_TEST(a_job_that_never_ends_is_stopped)
{
    run_all(wait_for_a_signal, 0.02);
    for (size_t job = 0; job < JOBS; job++)
        ck_assert_int_eq(results[job].stop, JOB_TIMED_OUT);
}

START_TEST(no_job_starts_after_an_interrupt)
{
    ck_assert(interrupt_catch(&(struct error){0}) && raise(SIGINT) == 0);
    run_all(square, 60);
    for (size_t job = 0; job < JOBS; job++)
        ck_assert(!results[job].started && results[job].stop == JOB_INTERRUPTED);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_job_gets_its_own_reply);
    tcase_add_test(tests, a_job_that_goes_wrong_spoils_no_other);
    tcase_add_test(tests, a_job_that_never_ends_is_stopped);
    tcase_add_test(tests, no_job_starts_after_an_interrupt);
}
