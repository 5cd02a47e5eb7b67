/* Runs that are meddled with from outside. finish_program checks that each leaves nothing. */
#include "base/clock.h"
#include "tests/support/children.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#define ENDLESS "mutex --solution=semaphore --rounds=1000000000 --pace=0.05"

/* Its story fits in neither the pipe nor the log, so it cannot end until the test reads on. */
#define TALKATIVE "mutex --solution=semaphore --procs=3 --rounds=2000 --pace=0"

static pid_t worker, leader;

/* Start a run, and wait for its first event, which gives away a worker. */
static struct program *start_watched(const char *words)
{
    const char *path = scratch_path("events");
    const char *events;

    write_file(path, "", 0);

    struct program *run = start_lab("%s --events=%s", words, path);
    while (!strchr(events = read_file(path), '\n'))
        clock_sleep(5 * MILLISECOND);
    worker = (pid_t)strtol(strstr(events, "\"pid\":") + strlen("\"pid\":"), NULL, 10);
    leader = (pid_t)status_field(worker, "PPid");
    ck_assert_int_eq(status_field(leader, "PPid"), run->pid);
    return run;
}

static void signal_and_finish(struct program *run, pid_t target, int signal)
{
    ck_assert_int_eq(kill(target, signal), 0);
    finish_program(run);
}

static const struct {
    int signal;
    const char *name;
} interruptions[] = {{SIGINT, "SIGINT"}, {SIGTERM, "SIGTERM"}, {SIGHUP, "SIGHUP"}};

static struct program *interrupt(const char *words, int row, bool whole_group)
{
    ck_assert(signal(SIGHUP, SIG_DFL) != SIG_ERR); /* the tests may be running under nohup */

    struct program *run = start_watched(words);
    signal_and_finish(run, whole_group ? -run->pid : run->pid, interruptions[row].signal);
    assert_status(run, -interruptions[row].signal);
    ck_assert_str_eq(run->err, "");
    return run;
}

START_TEST(a_signal_brings_the_summary_so_far_and_then_death_by_that_signal)
{
    const struct program *run = interrupt(ENDLESS " --quiet", _i, false);
    const char *events = read_file(scratch_path("events"));

    assert_contains(run->out, text_of("interrupted by %s", interruptions[_i].name));
    assert_contains(run->out, "stopped by the lab");
    assert_contains(run->out, "verdict: inconclusive");
    ck_assert_str_eq(events + strlen(events) - 2, "}\n");
}

/* As a terminal does it. */
START_TEST(a_signal_to_the_whole_group_blames_no_worker)
{
    const struct program *run = interrupt(ENDLESS " --json", _i, true);

    ck_assert_str_eq(text_at(run->json, "verdict"), "inconclusive");
    assert_contains(text_at(run->json, "ending"), interruptions[_i].name);
    ck_assert_ptr_null(json_at(run->json, "deaths"));
}

START_TEST(under_nohup_a_hangup_does_nothing)
{
    ck_assert(signal(SIGHUP, SIG_IGN) != SIG_ERR);

    struct program *run = start_lab(TALKATIVE);
    await_output(run, "enters");
    signal_and_finish(run, -run->pid, SIGHUP);
    assert_status(run, 0);
}

START_TEST(a_closed_pipe_ends_it_without_a_word)
{
    ck_assert(signal(SIGPIPE, _i ? SIG_IGN : SIG_DFL) != SIG_ERR);

    struct program *run = start_lab(ENDLESS);
    await_output(run, "\n");
    ck_assert_int_eq(close(run->pipes[0]), 0);
    run->pipes[0] = -1;
    finish_program(run);
    assert_status(run, -SIGPIPE);
    ck_assert_str_eq(run->err, "");
}

START_TEST(everyone_dies_with_a_killed_supervisor_even_the_stopped)
{
    struct program *run = start_watched(ENDLESS " --quiet");

    ck_assert_int_eq(kill(worker, SIGSTOP), 0);
    await_state(worker, 'T');
    signal_and_finish(run, run->pid, SIGKILL);
    assert_status(run, -SIGKILL);
}

START_TEST(a_killed_worker_is_named_with_its_signal)
{
    struct program *run = start_watched(ENDLESS " --quiet");

    signal_and_finish(run, worker, _i ? SIGTERM : SIGKILL);
    assert_status(run, 4);
    assert_contains(run->out,
                    text_of("(pid %d) was killed by %s", worker, _i ? "SIGTERM" : "SIGKILL"));
}

static const char *const with_leaders[] = {
    ENDLESS, "mutex --solution=pthread-robust --rounds=1000000000 --pace=0.05",
    "mutex --solution=manager --rounds=1000000000 --pace=0.05", /* whose server is left alone */
};

START_TEST(a_killed_leader_is_named_too)
{
    struct program *run = start_watched(text_of("%s --json", with_leaders[_i]));

    signal_and_finish(run, leader, SIGKILL);
    assert_status(run, 4);
    ck_assert_int_eq(number_at(run->json, "processes.0.pid"), leader);
    ck_assert_int_eq(number_at(run->json, "processes.0.signal"), SIGKILL);
    ck_assert_uint_eq(json_array_size(json_at(run->json, "deaths")), 1);
    assert_contains(text_at(run->json, "deaths.0"), "the worker leader");
}

static void assert_all_went_well(const struct program *run)
{
    const char *summary = strstr(run->out, "\nProcesses");

    assert_status(run, 0);
    assert_contains(summary, "6,000");
    assert_contains(summary, "exit 0");
    assert_lacks(summary, "stopped");
}

static double figure_after(const char *text, const char *label)
{
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}

/* SIGSTOP stands for Ctrl-Z, whose SIGTSTP the tests' own parent may have ignored. */
START_TEST(being_stopped_for_longer_than_the_timeout_does_no_harm)
{
    const int64_t began = clock_now();
    struct program *run = start_lab(TALKATIVE " --timeout=2");

    await_output(run, "enters");
    ck_assert_int_eq(kill(-run->pid, SIGSTOP), 0);
    await_state(run->pid, 'T');
    clock_sleep(2100 * MILLISECOND);
    signal_and_finish(run, -run->pid, SIGCONT);
    assert_all_went_well(run);

    /* However slow the machine is, neither figure may include the two seconds. */
    const double awake = (double)(clock_now() - began) / SECOND - 2;
    ck_assert(figure_after(run->out, "\n  seconds ") < awake);
    ck_assert(figure_after(run->out, "\n  max-wait-ms ") < awake * 1000);
}

START_TEST(inherited_signal_settings_lose_no_status)
{
    sigset_t all;

    if (_i)
        ck_assert(sigfillset(&all) == 0 && sigprocmask(SIG_BLOCK, &all, NULL) == 0);
    else
        ck_assert(signal(SIGCHLD, SIG_IGN) != SIG_ERR && signal(SIGUSR1, SIG_IGN) != SIG_ERR);

    struct program *run = start_lab(TALKATIVE);
    ck_assert(signal(SIGCHLD, SIG_DFL) != SIG_ERR);
    finish_program(run);
    assert_all_went_well(run);

    run = start_watched(ENDLESS " --quiet");
    signal_and_finish(run, run->pid, SIGTERM);
    assert_status(run, -SIGTERM);
}

START_TEST(several_runs_at_once_do_not_meet)
{
    struct program *runs[4];

    for (size_t i = 0; i < COUNT_OF(runs); i++)
        runs[i] = start_lab(TALKATIVE " --seed=1");
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        await_output(runs[i], "enters");
    signal_and_finish(runs[0], -runs[0]->pid, SIGKILL);
    for (size_t i = 1; i < COUNT_OF(runs); i++) {
        finish_program(runs[i]);
        assert_all_went_well(runs[i]);
    }
}

START_TEST(a_full_disk_under_the_events_ends_the_run)
{
    const struct program *run = run_lab(ENDLESS " --events=/dev/full --json");

    assert_status(run, 4);
    ck_assert_str_eq(run->err, "run-problem: write to /dev/full failed: No space left on device\n");
    ck_assert_str_eq(text_at(run->json, "verdict"), "failed");
}

START_TEST(so_does_one_under_the_story)
{
    const struct program *run = run_shell("exec \"$LAB_PROGRAM\" " ENDLESS " >/dev/full");

    assert_status(run, 4);
    assert_contains(run->err, "write to standard output failed: No space left on device");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_signal_brings_the_summary_so_far_and_then_death_by_that_signal,
                   interruptions);
    add_table_test(tests, a_signal_to_the_whole_group_blames_no_worker, interruptions);
    tcase_add_test(tests, under_nohup_a_hangup_does_nothing);
    tcase_add_loop_test(tests, a_closed_pipe_ends_it_without_a_word, 0, 2);
    tcase_add_test(tests, everyone_dies_with_a_killed_supervisor_even_the_stopped);
    tcase_add_loop_test(tests, a_killed_worker_is_named_with_its_signal, 0, 2);
    add_table_test(tests, a_killed_leader_is_named_too, with_leaders);
    tcase_add_test(tests, being_stopped_for_longer_than_the_timeout_does_no_harm);
    tcase_add_loop_test(tests, inherited_signal_settings_lose_no_status, 0, 2);
    tcase_add_test(tests, several_runs_at_once_do_not_meet);
    tcase_add_test(tests, a_full_disk_under_the_events_ends_the_run);
    tcase_add_test(tests, so_does_one_under_the_story);
}
