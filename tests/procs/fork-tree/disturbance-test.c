/* A standing tree, looked at and meddled with from outside. */
#include "base/clock.h"
#include "base/interrupt.h"
#include "procs/fork-tree/tree.h"
#include "tests/support/children.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>

static struct program *start_held(void)
{
    struct program *run = start_lab("fork-tree --shape=a(b(d,e),c) --hold=1000");

    await_output(run, "-c ");
    return run;
}

static pid_t pid_drawn(const struct program *run, const char *name)
{
    return (pid_t)strtol(strstr(strstr(run->out, text_of("-%s ", name)), "pid ") + 4, NULL, 10);
}

START_TEST(a_held_tree_is_there_for_ps_to_see)
{
    struct program *run = start_held();
    const char *status = read_file(text_of("/proc/%d/status", pid_drawn(run, "d")));

    assert_contains(status, "Name:\td\n");
    assert_contains(status, text_of("PPid:\t%d\n", pid_drawn(run, "b")));
    ck_assert_int_eq(kill(run->pid, SIGTERM), 0);
    finish_program(run);
}
END_TEST

static const struct {
    int signal;
    bool whole_group;
} interruptions[] = {{SIGINT, true}, {SIGINT, false}, {SIGTERM, false}, {SIGHUP, true}};

START_TEST(a_signal_brings_a_summary_and_leaves_nothing)
{
    struct program *run = start_held();

    ck_assert_int_eq(
        kill(interruptions[_i].whole_group ? -run->pid : run->pid, interruptions[_i].signal), 0);
    finish_program(run);
    assert_status(run, -interruptions[_i].signal);
    assert_contains(run->out, "5 processes forked, 5 reaped");
    assert_lacks(run->err, "run-problem:");
}
END_TEST

START_TEST(even_orphans_and_the_stopped_die_with_a_killed_supervisor)
{
    struct program *run = start_held();

    ck_assert_int_eq(kill(pid_drawn(run, "b"), SIGKILL), 0);
    await_state(pid_drawn(run, "b"), 'Z');
    ck_assert_int_eq(kill(pid_drawn(run, "d"), SIGSTOP), 0);
    await_state(pid_drawn(run, "d"), 'T');
    ck_assert_int_eq(kill(run->pid, SIGKILL), 0);
    finish_program(run);
    assert_status(run, -SIGKILL);
}
END_TEST

/* The rest act at the very moment of a picture, so they are the supervisor themselves. */

static struct tree_plan plan;
static struct tree tree;
static int victim, signal_to_send, at_picture;

static void meddle(const struct tree *shown)
{
    const pid_t pid = shown->record->processes[victim].pid;

    if (shown->picture_count - 1 != at_picture)
        return;
    ck_assert_int_eq(kill(pid, signal_to_send), 0);
    await_state(pid, signal_to_send == SIGSTOP ? 'T' : 'Z');
}

static bool run_meddled(enum reaping reaping, const char *name, int signal, int picture)
{
    size_t fault;

    ck_assert(shape_parse(&plan.shape, "a(b(d,e),c)", &fault, &tree.error));
    for (int node = 0; node < plan.shape.count; node++)
        plan.order[node] = node;
    plan.reaping = reaping;
    plan.timeout = 100 * SECOND;
    victim = shape_find(&plan.shape, name);
    signal_to_send = signal;
    at_picture = picture;
    tree.plan = &plan;
    tree.on_picture = meddle;
    ck_assert(interrupt_catch(&tree.error));

    const bool ok = tree_run(&tree);
    for (int node = 0; node < plan.shape.count; node++)
        ck_assert(record_has(tree.record, node, TREE_REAPED));
    ck_assert(wait(NULL) < 0 && errno == ECHILD);
    return ok;
}

static void assert_b_left_orphans(void)
{
    const struct process_record *d = &tree.record->processes[shape_find(&plan.shape, "d")];

    ck_assert_str_eq(tree.error.message, "process b was killed from outside, by SIGTERM");
    ck_assert(d->orphan);
    ck_assert_int_eq(d->adopter, tree.record->supervisor);
    ck_assert_int_eq(d->status, 0);
}

START_TEST(a_kill_from_outside_is_observed_and_reported)
{
    ck_assert(!run_meddled((enum reaping)_i, "b", SIGTERM, PICTURE_WHOLE));
    assert_b_left_orphans();
}
END_TEST

START_TEST(so_is_one_during_the_second_hold)
{
    plan.ends[SHAPE_ROOT].signal = SIGKILL;
    ck_assert(!run_meddled(REAP_WAIT, "b", SIGTERM, PICTURE_ORPHANS));
    assert_b_left_orphans();
}
END_TEST

START_TEST(a_stopped_process_does_not_hold_up_the_end)
{
    ck_assert_msg(run_meddled((enum reaping)_i, "b", SIGSTOP, PICTURE_WHOLE), "%s",
                  tree.error.message);
}
END_TEST

START_TEST(inherited_signal_settings_lose_no_status)
{
    const struct program *run =
        run_shell("trap '' CHLD USR1; exec $LAB_PROGRAM fork-tree --kill=b:USR1 --exit=c:4 --json");

    assert_status(run, 0);
    ck_assert_int_eq(number_at(run->json, "processes.1.signal"), SIGUSR1);
    ck_assert_int_eq(number_at(run->json, "processes.4.exit"), 4);
}
END_TEST

void add_tests(TCase *tests)
{
    if (setenv("LC_ALL", "C", 1) != 0) /* the branches are then drawn with '-' */
        abort();
    tcase_add_test(tests, a_held_tree_is_there_for_ps_to_see);
    add_table_test(tests, a_signal_brings_a_summary_and_leaves_nothing, interruptions);
    tcase_add_test(tests, even_orphans_and_the_stopped_die_with_a_killed_supervisor);
    tcase_add_loop_test(tests, a_kill_from_outside_is_observed_and_reported, 0, REAP_NONE + 1);
    tcase_add_test(tests, so_is_one_during_the_second_hold);
    tcase_add_loop_test(tests, a_stopped_process_does_not_hold_up_the_end, 0, REAP_NONE + 1);
    tcase_add_test(tests, inherited_signal_settings_lose_no_status);
}
