/* --step and --live need nothing but a report, and callbacks that keep it up to date. */
#include "base/clock.h"
#include "tests/support/suite.h"
#include "tests/views/hand-made.h"
#include "tests/views/terminal/pty.h"
#include "views/terminal/live.h"
#include "views/terminal/screen.h"
#include "views/terminal/step.h"

static struct report report;
static struct step_control control;

static bool go(void *context, size_t position)
{
    struct story *story = report.run.story;

    (void)context;
    control.position = story->step_count = position;
    story->end = story->snapshots[position];
    report.properties[0].answer = position == HAND_MADE_STEPS ? ANSWER_VIOLATED : ANSWER_UNKNOWN;
    return true;
}

static size_t list_moves(void *context, int task, struct move moves[MAX_MOVES])
{
    (void)context;
    moves[0] = (struct move){.worker = task};
    return report.run.story->end.tasks[task].can_move;
}

static bool make_move(void *context, struct move move)
{
    return move.worker == report.run.story->steps[control.position].task &&
           go(context, control.position + 1);
}

static bool agree(void *context)
{
    (void)context;
    return true;
}

static void step_through(void)
{
    static struct move line[HAND_MADE_STEPS] = {{.worker = 0}, {.worker = 2}};

    hand_made_run(&report, 3);
    control = (struct step_control){.report = &report,
                                    .picture = hand_made_picture,
                                    .line = {.moves = line, .count = COUNT_OF(line)},
                                    .moves = list_moves,
                                    .move = make_move,
                                    .go = go,
                                    .is_sound = agree};
    go(NULL, 0);
    step_open_screen(&report.heading);
    step_on_screen(&control);
    screen_close();
}

START_TEST(a_hand_made_report_can_be_stepped_through)
{
    pty_call(120, 30, step_through);
    await_pattern("^ goats.c: planks=1 +step 0 of 2$");
    await_pattern("0 1 2 ► +3 +step_on\\(bridge\\);");
    await_screen("a bridge over a river");
    pty_type("00");
    await_screen("goat 0 cannot move: it waits for room.");
    await_pattern("0 ► +4 +await_room\\(bridge\\);");
    pty_type("2");
    await_screen("2!goat 2: bridge := 2; meets the other");
    await_screen("all-cross is violated: neither goat gives way.");
    await_pattern("►bridge +2");
    pty_type("u");
    await_screen_without("all-cross is violated");
    await_pattern("^\\[2] goat 2 +7002 will step on");
    pty_type("q");
    ck_assert_int_eq(await_end(), 0);
    assert_terminal_restored();
}
END_TEST

static bool wait_for_nothing(void *context, int64_t patience)
{
    clock_sleep(patience);
    return agree(context);
}

static void watch(void)
{
    hand_made_run(&report, HAND_MADE_TASKS);
    screen_open();
    live_watch(&(struct live_control){.report = &report,
                                      .picture = hand_made_picture,
                                      .pace = 2,
                                      .poll = wait_for_nothing,
                                      .update = agree});
    screen_close();
}

START_TEST(a_hand_made_report_can_be_watched)
{
    pty_call(120, 50, watch);
    await_pattern("^ goats.c: planks=1 +pace 2$");
    await_screen("a bridge over a river");
    await_screen("!goat 1 meets the other");
    await_pattern("goat 39 +7039 waits for room");
    await_pattern("bridge +2");
    await_screen("all-cross is violated: neither goat gives way.");
    pty_type("q");
    ck_assert_int_eq(await_end(), 0);
    assert_terminal_restored();
}
END_TEST

START_TEST(on_a_terminal_all_solutions_make_a_table_that_fits)
{
    pty_start(80, 24, "LC_ALL=C.UTF-8", "check readers-writers --all");
    ck_assert_int_eq(await_end(), 0);
    await_pattern("^ +│  │  │  │  no-reader-starvation *$");
    await_pattern("^lightswitch +✓  ✓  ✓  ✓  q  ✗  ✓ *$");
    await_screen("q violated, but holds with --queues=fifo");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, on_a_terminal_all_solutions_make_a_table_that_fits);
    tcase_add_test(tests, a_hand_made_report_can_be_stepped_through);
    tcase_add_test(tests, a_hand_made_report_can_be_watched);
}
