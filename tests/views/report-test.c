/* Text, JSON and pages need nothing but a report. */
#include "base/text.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/hand-made.h"
#include "tests/views/html/reader.h"
#include "views/html/report-page.h"
#include "views/report.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

static struct report report;

/* What a function prints. */
static const char *output_of(void (*print)(void))
{
    const char *path = scratch_path("output");
    const int saved = dup(STDOUT_FILENO), file = creat(path, 0600);

    ck_assert(saved >= 0 && file >= 0 && fflush(stdout) == 0 && dup2(file, STDOUT_FILENO) >= 0);
    print();
    ck_assert(fflush(stdout) == 0 && dup2(saved, STDOUT_FILENO) >= 0);
    ck_assert(close(saved) == 0 && close(file) == 0);
    return read_file(path);
}

static void print_check(void)
{
    check_say(&report, false);
    check_say_markdown_row(&report, true);
}

static void print_run(void)
{
    run_say_heading(&report);
    run_say_event(&report, report.run.story->events, hand_made_picture);
    run_say_steps(&report, false);
    run_say(&report);
}

static void assert_tells_the_story(const char *text)
{
    assert_contains(text, "goats.c: --planks=1\n");
    assert_contains(text, "step  line  goat 0       goat 39\n");
    assert_contains(text, "   1  3     bridge := 1                   step_on(bridge);\n");
    assert_contains(text, " .            meets the other\n");
    assert_contains(text, "  goat 39 waits for room (goats.c:4); it holds one end\n");
    assert_lacks(text, "grazes");
    assert_contains(text, " goats.c --schedule=v1:0,39\n");
    assert_contains(text, "verdict: violated");
}

START_TEST(a_check_is_drawn_as_text_and_as_a_table)
{
    hand_made_check(&report);

    const char *text = output_of(print_check);
    assert_tells_the_story(text);
    assert_contains(text, "1,234 states");
    assert_contains(text, "  holds     all-dry\n");
    assert_contains(text, "Covered: one plank.\n");
    assert_contains(text, "all-cross is violated, in 2 steps:\n");
    assert_contains(text, "Neither goat gives way.\n");
    assert_contains(text, "| goats.c | **violated** | holds | 2 |\n");
}
END_TEST

START_TEST(a_run_is_drawn_as_text)
{
    hand_made_run(&report, HAND_MADE_TASKS);

    const char *text = output_of(print_run);
    assert_tells_the_story(text);
    assert_contains(text, "goat 1  meets the other         a plank\n");
    assert_contains(text, "breaks all-cross\n");
    assert_contains(text, "\n        `- goat 2            pid 7002    exit 0\n");
    assert_contains(text, "all-dry                 held\n");
}
END_TEST

START_TEST(a_check_and_a_run_give_the_same_steps_in_json)
{
    hand_made_run(&report, HAND_MADE_TASKS);

    json_t *check = check_json(&report), *run = run_json(&report);
    json_t *story = json_at(check, "counterexamples.all-cross");

    ck_assert_str_eq(text_at(check, "program"), "goats.c");
    ck_assert_ptr_null(json_at(check, "problem"));
    ck_assert_str_eq(text_at(check, "properties.all-dry"), "holds");
    ck_assert_int_eq(number_at(check, "measures.most-on-bridge"), 2);
    ck_assert_int_eq(number_at(story, "steps.1.worker"), 39);
    ck_assert_int_eq(number_at(story, "steps.1.value"), 2);
    ck_assert_str_eq(text_at(story, "steps.1.source"), "step_on(bridge);");
    ck_assert_str_eq(text_at(story, "steps.1.events.0.event"), "meet");
    ck_assert_str_eq(text_at(story, "stuck.1.site"), "goats.c:4");
    ck_assert(json_equal(json_at(story, "steps"), json_at(run, "steps")));
    ck_assert(json_equal(json_at(story, "stuck"), json_at(run, "stuck")));
    ck_assert_str_eq(text_at(run, "violations.all-cross.explanation"), "neither goat gives way");
    ck_assert_int_eq(number_at(run, "processes.2.ppid"), 7001);
    json_decref(check);
    json_decref(run);
}
END_TEST

START_TEST(a_check_and_a_run_give_the_same_story_on_a_page)
{
    struct page check = {.path = scratch_path("check.html")};
    struct page run = {.path = scratch_path("run.html")};
    struct error error = {0};

    hand_made_run(&report, HAND_MADE_TASKS);
    ck_assert(page_write_check(&check, &report, &error) && page_write_run(&run, &report, &error));

    json_t *witness = json_at(page_data(check.path), "witnesses.all-cross");
    json_t *story = json_at(witness, "story");

    ck_assert_str_eq(text_at(witness, "workers.39"), "goat 39");
    ck_assert_str_eq(text_at(witness, "replay"), "run-problem goats.c --schedule=v1:0,39");
    assert_contains(text_at(story, "files.0.text"), "await_room(bridge);");
    ck_assert_str_eq(
        text_at(story, text_of("parts.%lld.title", number_at(story, "states.0.frame.1"))),
        "a bridge over a river");
    ck_assert_str_eq(text_at(story, "states.2.variables.0"), "2 on it");
    ck_assert_str_eq(text_at(story, "states.2.workers.39.text"), "waits for room; holds one end");
    ck_assert_int_eq(number_at(story, "states.2.step.place.line"), 3);
    ck_assert(json_equal(story, json_at(page_data(run.path), "story")));
}
END_TEST

START_TEST(a_story_outlives_its_report_and_keeps_its_own_sizes)
{
    struct report larger = {0};

    hand_made_check(&report);
    hand_made_check(&larger);
    story_free(report.properties[0].story);
    report.properties[0].story = NULL;
    report.properties[0].answer = ANSWER_HOLDS;
    report.properties[1].answer = ANSWER_WITHIN_BOUND;
    report.verdict = STATUS_OK;
    json_put(larger.properties[0].story->options, "planks", json_integer(3));
    report_merge(&report, &larger);
    report_free(&larger);

    const char *text = output_of(print_check);
    assert_tells_the_story(text);
    assert_contains(text, "all-cross is violated with --planks=3, in 2 steps:\n");
    assert_contains(text, "  holds     within the bound: all-dry\n");
}
END_TEST

static int widest_line(const char *text)
{
    int widest = 0;

    for (char *rest = text_of("%s", text), *line; (line = strsep(&rest, "\n"));)
        widest = text_width(line) > widest ? text_width(line) : widest;
    return widest;
}

/* Copies of the story's first step, for other tasks and with other words. */
static void add_step(struct story *story, int task, const char *text)
{
    struct story_step step = story->steps[0];

    step.task = task;
    step.text = text;
    *story_add_step(story) = step;
    story->length++;
}

START_TEST(a_story_of_many_tasks_fits_80_columns)
{
    hand_made_check(&report);
    ck_assert_int_eq(setenv("COLUMNS", "80", 1), 0);
    for (int task = 0; task < HAND_MADE_TASKS; task++)
        add_step(report.properties[0].story, task,
                 task == 7
                     ? "says so very much that no one row of a narrow terminal could hold it all"
                     : "bleats");

    const char *text = output_of(print_check);
    ck_assert_int_le(widest_line(text), 80);
    assert_contains(text, "  41  3     goat 38  bleats\n");
    assert_contains(text, " hold it all\n");
}
END_TEST

START_TEST(repeats_are_folded_but_not_across_the_start_of_the_loop)
{
    hand_made_check(&report);

    struct story *story = report.properties[0].story;
    for (int i = 0; i < 20; i++)
        add_step(story, 1 + i % 2, "pushes");
    for (int i = 0; i < 9; i++)
        add_step(story, 3, text_of("counts %d", i));
    story->loops = true;
    story->loop_start = story->length;
    add_step(story, 3, "counts 8");

    const char *text = output_of(print_check);
    assert_contains(text, "-- steps 3 to 4 come 9 more times --\n  23  ");
    assert_contains(text, "-- step 23 comes 7 more times, with other values --\n  31  ");
    assert_contains(text, "repeats for ever --\n  32  ");
    assert_lacks(text, "counts 7");
}
END_TEST

static void free_report(void)
{
    report_free(&report);
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, free_report);
    tcase_add_test(tests, a_check_is_drawn_as_text_and_as_a_table);
    tcase_add_test(tests, a_story_of_many_tasks_fits_80_columns);
    tcase_add_test(tests, repeats_are_folded_but_not_across_the_start_of_the_loop);
    tcase_add_test(tests, a_run_is_drawn_as_text);
    tcase_add_test(tests, a_check_and_a_run_give_the_same_steps_in_json);
    tcase_add_test(tests, a_check_and_a_run_give_the_same_story_on_a_page);
    tcase_add_test(tests, a_story_outlives_its_report_and_keeps_its_own_sizes);
}
