/* However a view ends, the terminal is given back and no process is left. */
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/terminal/pty.h"

#include <signal.h>
#include <stdlib.h>

/* Neither ends by itself. */
static const char *const views[] = {"mutex --procs=2 --rounds=100000 --live", "mutex --step"};

#define add_test_of_views(tests, test, table)                                                      \
    tcase_add_loop_test(tests, test, 0, (int)(COUNT_OF(views) * COUNT_OF(table)))

static pid_t open_view(int row)
{
    const pid_t job = pty_start(80, 24, "", views[(size_t)row % COUNT_OF(views)]);

    await_screen("q quit");
    assert_terminal_borrowed();
    return job;
}

static const struct {
    const char *keys; /* or else a signal */
    int signal;
    int status;
    bool summary;
} ways[] = {
    {"q", 0, 0, true},
    {"\004", 0, 0, true},
    {"\003", 0, -SIGINT, true},
    {"\034", 0, -SIGQUIT, false},
    {NULL, SIGTERM, -SIGTERM, true},
    {NULL, SIGHUP, -SIGHUP, true},
    {NULL, SIGUSR1, -SIGUSR1, false},
};

START_TEST(a_key_or_a_signal_ends_it)
{
    const size_t way = (size_t)_i / COUNT_OF(views);
    const pid_t job = open_view(_i);

    if (ways[way].keys)
        pty_type(ways[way].keys);
    else
        ck_assert_int_eq(kill(job, ways[way].signal), 0);
    ck_assert_int_eq(await_end(), ways[way].status);
    assert_terminal_restored();
    if (ways[way].summary) {
        assert_contains(pty_screen(), "verdict: ");
        assert_lacks(pty_screen(), "verdict: failed");
    }
}
END_TEST

START_TEST(ctrl_z_lends_the_terminal_back_until_fg)
{
    const pid_t job = open_view(_i);

    for (int columns = 100; columns <= 110; columns += 10) {
        pty_type("\032");
        await_stop();
        assert_terminal_restored();
        pty_resize(columns, 30);
        ck_assert_int_eq(kill(-job, SIGCONT), 0);
        await_pattern(text_of("^ mutex.{%d}(pace|step) [0-9]$", columns - 13));
        await_screen("q quit");
        assert_terminal_borrowed();
    }
    pty_type("q");
    ck_assert_int_eq(await_end(), 0);
    assert_terminal_restored();
}
END_TEST

START_TEST(a_stopped_job_can_be_killed)
{
    const pid_t job = open_view(_i);

    pty_type("\032");
    await_stop();
    ck_assert(kill(-job, SIGTERM) == 0 && kill(-job, SIGCONT) == 0); /* as `kill %1` does */
    ck_assert_int_eq(await_end(), -SIGTERM);
    assert_terminal_restored();
}
END_TEST

START_TEST(it_ends_when_its_terminal_goes_even_without_a_signal)
{
    open_view(_i);
    pty_hang_up();
    ck_assert_int_eq(await_end(), 4); /* the summary cannot be written */
}
END_TEST

START_TEST(a_workers_death_ends_it)
{
    open_view(_i);
    ck_assert_int_eq(kill((pid_t)strtol(await_pattern("worker 1 +([0-9]+) "), NULL, 10), SIGKILL),
                     0);
    if (_i == 0) {
        await_screen("died of SIGKILL");
        await_screen("A PROCESS DIED");
        pty_type("q");
    }
    ck_assert_int_eq(await_end(), 4);
    assert_terminal_restored();
    assert_contains(pty_output(), "was killed by SIGKILL");
}
END_TEST

static const struct {
    const char *arguments, *keys;
    int status;
    const char *message;
} errors[] = {
    {"mutex --live --events=/dev/full", "", 4, "No space left on device"},
    {"mutex --step --events=/dev/full", "00q", 4, "No space left on device"},
    {"mutex --step --schedule=v1:0,7", "", 2, "does not fit"},
    {"mutex --step --schedule=nonsense", "", 2, "schedule"},
    {"mutex --live --solution=missing.c", "", 2, "missing.c"},
};

START_TEST(an_error_is_said_where_it_can_be_read)
{
    pty_start(200, 100, "", errors[_i].arguments);
    if (errors[_i].keys[0]) {
        await_screen("q quit");
        pty_type(errors[_i].keys);
    }
    ck_assert_int_eq(await_end(), errors[_i].status);
    assert_terminal_restored();
    assert_contains(pty_screen(), errors[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    add_test_of_views(tests, a_key_or_a_signal_ends_it, ways);
    add_table_test(tests, ctrl_z_lends_the_terminal_back_until_fg, views);
    add_table_test(tests, a_stopped_job_can_be_killed, views);
    add_table_test(tests, it_ends_when_its_terminal_goes_even_without_a_signal, views);
    add_table_test(tests, a_workers_death_ends_it, views);
    add_table_test(tests, an_error_is_said_where_it_can_be_read, errors);
}
