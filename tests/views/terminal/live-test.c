/* --live, seen through a pseudo-terminal. */
#include "base/child.h"
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/terminal/pty.h"

#include <stdlib.h>

#define ENDLESS "mutex --solution=semaphore --rounds=100000 --live"

static void quit(int status)
{
    pty_type("q");
    ck_assert_int_eq(await_end(), status);
    assert_terminal_restored();
}

/* Each goes on for long, and keeps coming back to what is looked for. */
static const struct {
    const char *problem, *options;
    const char *scene, *process, *variable, *event;
} screens[] = {
    {"barber", "--customers=40 --pace=3", "┌ barbers ┐", "barber 0 +[0-9]+ ", "can_read +[0-9]",
     "customer [0-9]+ "},
    {"mutex", "--solution=semaphore --rounds=9999 --pace=1", "┌ section",
     "worker . +[0-9]+ waits in sem_wait\\(token\\), held by worker", "token 0", "worker . enters"},
    {"philosophers", "--rounds=9999 --pace=1", "Y fork", "philosopher . +[0-9]+ waits in sem_wait",
     "fork\\[4] [01]", "takes fork"},
    {"producer-consumer", "--items=999 --pace=1", "┌ buffer", "consumer 1 +[0-9]+ ", "tail +[0-9]",
     "from slot"},
    {"race", "--trials=1000000", "outcomes so far", "worker 1 +[0-9]+ ", " y +[05]", "sees x = "},
    {"readers-writers", "--rounds=9999 --pace=1", "┌ data: ", "writer . +[0-9]+ waits in",
     "readers [0-9]", "starts to read"},
    {"recursive-mutex", "--rounds=9999 --pace=1", "depth", "[0-9]+ waits in mutex_lock",
     "mutex worker", "locks again"},
};

START_TEST(every_problem_is_in_the_table)
{
    size_t count = 0;

    while (problems[count])
        count++;
    ck_assert_uint_eq(count, COUNT_OF(screens));
}
END_TEST

START_TEST(it_shows_scene_processes_variables_and_events_in_80_by_24)
{
    pty_start(80, 24, "", text_of("%s %s --live", screens[_i].problem, screens[_i].options));
    await_screen(screens[_i].scene);
    await_pattern(screens[_i].process);
    await_pattern(screens[_i].variable);
    await_pattern(text_of("^.{45}.*%s", screens[_i].event));
    await_screen("space pause  + faster  - slower");
    quit(0);
}
END_TEST

START_TEST(it_ends_by_itself_with_the_summary)
{
    pty_start(80, 24, "", text_of("%s --live --pace=0", screens[_i].problem));
    ck_assert_int_eq(await_end(), 0);
    assert_terminal_restored();
    assert_contains(pty_output(), "FINISHED");
    assert_contains(pty_screen(), "verdict: ok");
}
END_TEST

START_TEST(the_pids_are_those_of_real_processes)
{
    pty_start(80, 24, "", ENDLESS);

    const pid_t pid = (pid_t)strtol(await_pattern("worker 2 +([0-9]+) [a-z]"), NULL, 10);
    ck_assert(process_state(pid));
    quit(0);
    ck_assert(!process_state(pid));
}
END_TEST

static long entries(void)
{
    return strtol(await_pattern("entries ([0-9]+)"), NULL, 10);
}

START_TEST(space_holds_the_run_for_longer_than_its_timeout)
{
    pty_start(80, 24, "", ENDLESS " --pace=0.1 --timeout=2");
    await_pattern("entries [1-9]");
    pty_type(" ");
    await_screen("PAUSED");
    await_screen("space go on");

    /* Each of the four workers may be in the middle of a step. */
    const long before = entries();
    pty_idle(2500);
    ck_assert_int_le(entries(), before + 4);
    assert_contains(pty_screen(), "PAUSED");

    pty_type(" ");
    await_screen_without("PAUSED");
    while (entries() <= before + 20)
        pty_idle(10);
    quit(0);
}
END_TEST

START_TEST(n_lets_a_paused_run_go_on_to_its_next_event)
{
    pty_start(80, 24, "", ENDLESS " --pace=1");
    await_screen("q quit");
    pty_type(" ");
    await_screen("PAUSED");
    for (const long before = entries(); entries() < before + 5; pty_idle(20))
        pty_type("n");
    await_screen("PAUSED");
    quit(0);
}
END_TEST

START_TEST(plus_and_minus_change_the_pace)
{
    pty_start(80, 24, "", "mutex --rounds=200 --live --pace=10");
    await_pattern("pace 10$");
    pty_type("-");
    await_pattern("pace 20$");
    pty_type("++");
    await_pattern("pace 5$");
    pty_type("+++++++++++"); /* at the first pace, the run would outlast the test */
    ck_assert_int_eq(await_end(), 0);
    assert_contains(pty_output(), "FINISHED");
}
END_TEST

START_TEST(it_follows_a_resize_down_to_nothing_and_back)
{
    static const int sizes[][2] = {{150, 45}, {40, 10}, {60, 30}, {30, 4}, {80, 24}};

    pty_start(80, 24, "", ENDLESS);
    await_screen("q quit");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        pty_resize(2, 1);
        pty_idle(50);
        pty_resize(sizes[i][0], sizes[i][1]);
        await_pattern(text_of("^ mutex.*pace 5\n(.*\n){%d}.*q quit$", sizes[i][1] - 2));
    }
    quit(0);
}
END_TEST

START_TEST(more_workers_than_fit_can_be_scrolled_to)
{
    pty_start(80, 24, "", "philosophers --philosophers=30 --rounds=9999 --live --pace=1");
    await_screen("has eaten"); /* from then on, only those that have begun are listed */
    await_screen("processes 1-10 of 30 ↑↓");
    pty_type("\033[6~\033[6~\033[6~");
    await_screen("processes 21-30 of 30");
    pty_type("\033OA");
    await_screen("processes 20-29 of 30");
    await_pattern("^ philosopher 28 +[0-9]+ ");
    await_screen("shared 1/2");
    pty_type("v");
    await_screen("fork[29]");
    quit(0);
}
END_TEST

START_TEST(a_deadlock_is_announced_and_can_be_kept_on_the_screen)
{
    pty_start(80, 24, "", "recursive-mutex --solution=plain --live --pace=1");
    await_screen("DEADLOCK");
    pty_type(" ");
    await_screen("no-deadlock is violated");
    await_screen("held by itself");
    await_screen("space close");
    quit(1);
}
END_TEST

static const struct {
    const char *environment;
    bool colour, ascii;
} looks[] = {
    {"", true, false},
    {"NO_COLOR=1", false, false},
    {"LC_ALL=C", true, true},
    {"TERM=vt100 LC_ALL=C", false, true},
};

START_TEST(colour_and_line_drawing_are_optional)
{
    bool ascii = true;

    pty_start(80, 24, looks[_i].environment, "mutex --solution=none --rounds=9999 --live --pace=1");
    await_screen("mutual-exclusion is violated");
    await_pattern("!worker . enters");
    ck_assert(pty_has_seen_colour() == looks[_i].colour);
    quit(1);
    for (const char *byte = pty_output(); *byte; byte++)
        ascii &= (unsigned char)*byte < 0x80;
    ck_assert(ascii == looks[_i].ascii);
}
END_TEST

static const char *const unfit_terminals[] = {"TERM=dumb", "TERM=no-such-kind", "TERM="};

START_TEST(a_terminal_that_cannot_be_drawn_on_is_refused)
{
    pty_start(200, 24, unfit_terminals[_i], "barber --live");
    ck_assert_int_eq(await_end(), 2);
    assert_contains(pty_screen(), "--live needs a terminal");
}
END_TEST

START_TEST(it_needs_no_keyboard)
{
    pty_start(80, 24, "", "barber --live --pace=0.1 </dev/null");
    ck_assert_int_eq(await_end(), 0);
    assert_terminal_restored();
    assert_contains(pty_output(), "FINISHED");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_problem_is_in_the_table);
    add_table_test(tests, it_shows_scene_processes_variables_and_events_in_80_by_24, screens);
    add_table_test(tests, it_ends_by_itself_with_the_summary, screens);
    tcase_add_test(tests, the_pids_are_those_of_real_processes);
    tcase_add_test(tests, space_holds_the_run_for_longer_than_its_timeout);
    tcase_add_test(tests, n_lets_a_paused_run_go_on_to_its_next_event);
    tcase_add_test(tests, plus_and_minus_change_the_pace);
    tcase_add_test(tests, it_follows_a_resize_down_to_nothing_and_back);
    tcase_add_test(tests, more_workers_than_fit_can_be_scrolled_to);
    tcase_add_test(tests, a_deadlock_is_announced_and_can_be_kept_on_the_screen);
    add_table_test(tests, colour_and_line_drawing_are_optional, looks);
    add_table_test(tests, a_terminal_that_cannot_be_drawn_on_is_refused, unfit_terminals);
    tcase_add_test(tests, it_needs_no_keyboard);
}
