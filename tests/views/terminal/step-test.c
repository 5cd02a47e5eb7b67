/* --step, seen through a pseudo-terminal. */
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/terminal/pty.h"

#define LEFT "\033OD"
#define RIGHT "\033OC"

static void start_stepping(const char *arguments)
{
    pty_start(80, 24, "", text_of("%s --step", arguments));
    await_screen("q quit");
}

static void quit(int status)
{
    pty_type("q");
    ck_assert_int_eq(await_end(), status);
    assert_terminal_restored();
}

static const struct {
    const char *arguments, *keys;
    const char *line, *next, *variable, *scene;
} screens[] = {
    {"barber", "22", "2 ► +[0-9]+ +lab_sem_wait\\(&shop->can_read\\);",
     "^ 2  customer 0 +[0-9]+ waits in sem_wait\\(can_read\\)", "►chairs +0", "1 of 1 chairs"},
    {"mutex --solution=peterson", "11", "1 ► +[0-9]+ +lab_store\\(&lock->last, me\\);",
     "^\\[1] worker 1 +[0-9]+ will set last := 1", "►want\\[1] 1", "┌ section"},
    {"philosophers --solution=naive", "00", "0 ► +[0-9]+ +lab_sem_wait\\(&table->fork\\[right]",
     "^\\[0] .* will call sem_wait\\(fork\\[1]\\)", "►fork\\[0] 0", "Y fork"},
    {"producer-consumer", "0", "0 ► +[0-9]+ +lab_sem_wait\\(&buffer->plock\\);",
     "can move: \\[0] \\[1] ─", "►empty +1", "┌ buffer"},
    {"race --solution=increment", "00", "1 ► +[0-9]+ +lab_store", "^\\[1] .* will read c", "►c +1",
     "worker 0: c++"},
    {"readers-writers", "220", "0 ► +[0-9]+ +lab_sem_wait\\(&lock->turn\\);",
     "^ 0  reader 0 .* held by writer 0", " turn +0", "┌ data: free"},
    {"recursive-mutex", "000", "0 ► +[0-9]+ +lab_store\\(&self->owner, me\\);",
     "will set owner := 0", "►mutex worker 0", "depth"},
};

START_TEST(it_shows_next_lines_variables_and_who_can_move_in_80_by_24)
{
    start_stepping(screens[_i].arguments);
    pty_type(screens[_i].keys);
    await_pattern(text_of("step %zu$", strlen(screens[_i].keys)));
    await_pattern(screens[_i].line);
    await_pattern(screens[_i].next);
    await_pattern(screens[_i].variable);
    pty_type("p");
    await_screen(screens[_i].scene);
    quit(0);
}
END_TEST

START_TEST(a_process_outside_the_solution_stands_above_the_function_it_calls_next)
{
    start_stepping("mutex --solution=tas");
    await_pattern("0 1 ► +\\(is idle\\)\n.*static void enter");
    pty_type("00");
    await_pattern(" 0 ► +\\(is in the critical section\\)\n.*static void leave");
    quit(0);
}
END_TEST

START_TEST(a_violation_is_announced_and_undo_takes_it_back)
{
    start_stepping("mutex --solution=naive-flag");
    pty_type("010101");
    await_screen("mutual-exclusion is violated: worker 1 enters while worker 0 is inside.");
    pty_type("u");
    await_screen("step 5 of 6");
    await_screen_without("is violated");
    pty_type(LEFT LEFT);
    await_screen("step 3 of 6");
    await_screen("taken 0");
    pty_type(RIGHT "r ");
    await_screen("is violated");
    quit(1);
    assert_contains(pty_output(), "--schedule=v1:0,1,0,1,0,1");
}
END_TEST

START_TEST(a_counterexample_can_be_walked_through)
{
    struct program *check = run_lab("check mutex --solution=hyman --json");
    json_t *found = json_at(check->json, "counterexamples.mutual-exclusion");
    json_t *replay = json_at(found, "replay");
    const size_t steps = json_array_size(json_at(found, "steps"));

    start_stepping(text_of("mutex --solution=hyman %s",
                           json_string_value(json_array_get(replay, json_array_size(replay) - 1))));
    await_screen("is violated");
    pty_type("<");
    for (size_t step = 0; step < steps; step++) {
        await_screen(text_of("step %zu of %zu", step, steps));
        await_screen_without("is violated");
        pty_type(RIGHT);
    }
    await_screen("is violated");
    quit(1);
}
END_TEST

START_TEST(a_hint_leads_to_a_deadlock)
{
    start_stepping("philosophers --solution=naive --philosophers=3");
    pty_type("0011h");
    await_screen("no-deadlock is 2 steps away. Move philosopher 2 (key 2).");
    pty_type("22");
    await_screen("no-deadlock is violated");
    await_screen("can move: nobody");
    pty_type("0");
    await_screen("philosopher 0 cannot move");
    quit(1);
}
END_TEST

START_TEST(the_list_follows_the_process_that_moved_and_survives_any_size)
{
    start_stepping("mutex --solution=semaphore --procs=20");
    await_screen("can move: 0123456789ABCDEFGHIJ");
    pty_type("JJ");
    await_pattern("^\\[J] worker 19 +[0-9]+ is in the critical section");
    for (int size = 1; size <= 40; size += 3) {
        pty_resize(4 * size, size);
        pty_type("p");
        pty_idle(20);
    }
    await_pattern("^ mutex.{147}step 2$");
    await_pattern("J ► +\\(is in the critical section\\)");
    quit(0);
}
END_TEST

static const char source_file[] =
    "#include <ipclab/mutex.h>\r\n"
    "#include <stdio.h>\r\n"
    "static void init(void *shared)\r\n"
    "{\r\n"
    "\tlab_word_init((lab_word *)shared, 0, \"%s\", \"b\\033[2Jusy\");\r\n"
    "}\r\n"
    "static void enter(void *shared, int me) {\r\n"
    "\tprintf(\"noise %d\\n\", me + 4242);\r\n"
    "\tlab_store((lab_word *)shared, 1); /* \033]0;x\007 %n 進入 */\r\n"
    "}\r\n"
    "static void leave(void *shared, int me) { (void)shared, (void)me; }\r\n"
    "LAB_MUTEX_SOLUTION = {.name = \"mine\", .summary = \"mine\",\r\n"
    "  .shared_size = sizeof(lab_word),\r\n"
    "  .init = init, .enter = enter, .leave = leave};\r\n";

static const struct {
    const char *view, *keys, *text;
} own_views[] = {
    {"--step", "0110", "b?[2Jusy 1"},
    {"--step", "01", "lab_store((lab_word *)shared, 1); /* ?]0;x? %n 進入 */"},
    {"--live --rounds=9999 --pace=1", "", "mutual-exclusion is violated"},
};

START_TEST(a_users_file_is_shown_as_text_and_its_printing_stays_off_the_screen)
{
    const char *path = scratch_path("mine.c");

    write_file(path, source_file, strlen(source_file));
    pty_start(80, 24, "", text_of("mutex --solution=%s %s", path, own_views[_i].view));
    await_screen("q quit");
    pty_type(own_views[_i].keys);
    await_screen(own_views[_i].text);
    await_screen("mutex, mine.c");
    pty_type("q");
    ck_assert_int_le(await_end(), 1);
    assert_lacks(pty_output(), "noise 424");
    assert_lacks(pty_output(), "\033]0;x");
    assert_lacks(pty_output(), "b\033[2Jusy");
}
END_TEST

START_TEST(a_terminal_that_cannot_be_drawn_on_gets_lines)
{
    pty_start(100, 50, "TERM=dumb", "mutex --solution=none --step");
    await_screen("A [key] moves its process");
    pty_type("x\n01\n");
    await_screen("'x' is no key here");
    await_screen("mutual-exclusion is violated");
    pty_type("q\n");
    ck_assert_int_eq(await_end(), 1);
    assert_lacks(pty_output(), "\033");
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, it_shows_next_lines_variables_and_who_can_move_in_80_by_24, screens);
    tcase_add_test(tests, a_process_outside_the_solution_stands_above_the_function_it_calls_next);
    tcase_add_test(tests, a_violation_is_announced_and_undo_takes_it_back);
    tcase_add_test(tests, a_counterexample_can_be_walked_through);
    tcase_add_test(tests, a_hint_leads_to_a_deadlock);
    tcase_add_test(tests, the_list_follows_the_process_that_moved_and_survives_any_size);
    add_table_test(tests, a_users_file_is_shown_as_text_and_its_printing_stays_off_the_screen,
                   own_views);
    tcase_add_test(tests, a_terminal_that_cannot_be_drawn_on_gets_lines);
}
