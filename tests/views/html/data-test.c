/* What a page holds agrees with what --json and --events say of the same run. */
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "tests/views/html/reader.h"

#include <sys/resource.h>

static json_t *report, *data;

static void make_page(const char *arguments)
{
    const char *path = scratch_path("page.html");
    struct program *lab = run_lab("%s --json --html=%s", arguments, path);

    ck_assert_msg(lab->json && (lab->status == 0 || lab->status == 1), "status %d: %.1500s",
                  lab->status, lab->err);
    report = lab->json;
    data = page_data(path);
}

static size_t length_at(json_t *value, const char *path)
{
    ck_assert_msg(json_is_array(json_at(value, path)), "%s is no array", path);
    return json_array_size(json_at(value, path));
}

START_TEST(a_short_run_has_every_event_and_a_picture_that_changes)
{
    const char *events = scratch_path("events");
    size_t index, redrawn = 0;
    long long now = 0;
    json_t *shot;

    make_page(text_of("%s --pace=0 --events=%s %s", problems[_i]->name, events,
                      strcmp(problems[_i]->name, "race") == 0 ? "--trials=20" : ""));
    ck_assert_uint_eq(length_at(data, "recording.shots"), occurrences(read_file(events), "\n"));
    ck_assert_uint_eq(length_at(data, "recording.lanes.changes"), length_at(data, "workers"));
    ck_assert(json_equal(json_at(data, "report.processes"), json_at(report, "processes")));
    ck_assert(json_equal(json_at(data, "report.properties"), json_at(report, "properties")));
    json_array_foreach(json_at(data, "recording.shots"), index, shot) {
        ck_assert_int_eq(number_at(shot, "seq"), (long long)index + 1);
        ck_assert_int_ge(number_at(shot, "ns"), now);
        now = number_at(shot, "ns");
        redrawn += json_object_size(json_at(shot, "frame")) > 0;
    }
    ck_assert_uint_gt(redrawn, 1);
    ck_assert_int_ge(number_at(data, "recording.end"), now);
}
END_TEST

static const struct {
    const char *arguments, *phases;
} rounds[] = {
    {"mutex --solution=tas --procs=1 --rounds=2", "120120"},
    {"producer-consumer --producers=1 --items=2", "1010"}, /* making an item is not being inside */
};

START_TEST(a_lane_has_each_change_of_phase)
{
    char phases[32] = "";

    make_page(text_of("%s --pace=0", rounds[_i].arguments));
    for (size_t i = 1; i < length_at(data, "recording.lanes.changes.0"); i += 2)
        append(phases, sizeof phases, "%lld",
               number_at(data, text_of("recording.lanes.changes.0.%zu", i)));
    ck_assert_str_eq(phases, rounds[_i].phases);
}
END_TEST

START_TEST(a_long_run_keeps_its_opening_and_a_sample_of_the_rest)
{
    size_t index, leaves = 0;
    json_t *shot;

    make_page("mutex --solution=tas --procs=1 --rounds=40000 --pace=0");
    ck_assert_int_eq(number_at(data, "recording.events"), 120000);
    ck_assert_int_eq(number_at(data, "report.measures.entries"), 40000);
    ck_assert_int_eq(number_at(data, "recording.shots.999.seq"), 1000);
    ck_assert_uint_eq(length_at(data, "recording.lanes.slices.shares"), 1);

    /* The sample is as dense as the page says, and has as much of each kind of event. */
    const size_t kept = length_at(data, "recording.shots");
    ck_assert_uint_le(kept, 5000);
    ck_assert_double_eq_tol((double)(kept - 1000) * (double)number_at(data, "recording.oneIn"),
                            119000, 1000);
    json_array_foreach(json_at(data, "recording.shots"), index, shot)
        leaves += strcmp(text_at(shot, "text"), "leaves") == 0;
    ck_assert_double_eq_tol((double)leaves / (double)kept, 1.0 / 3, 0.02);
}
END_TEST

static const char *const wrong_solutions[] = {
    "mutex --solution=hyman",
    "race --solution=increment",
    "producer-consumer --solution=unsynchronized --producers=1 --consumers=1",
    "philosophers --solution=naive --philosophers=3",
    "barber --solution=blocking-chairs",
    "readers-writers --solution=mutex-handoff --writers=1",
    "recursive-mutex --solution=plain",
};

START_TEST(each_counterexample_is_told_step_by_step)
{
    const char *property;
    json_t *example;

    make_page(text_of("check %s", wrong_solutions[_i]));
    ck_assert(json_equal(json_at(data, "report.properties"), json_at(report, "properties")));
    ck_assert_uint_gt(json_object_size(json_at(report, "counterexamples")), 0);
    json_object_foreach(json_at(report, "counterexamples"), property, example) {
        json_t *witness = json_at(data, text_of("witnesses.%s", property));
        const size_t last_word = length_at(example, "replay") - 1;

        ck_assert_uint_eq(length_at(witness, "story.states"), length_at(example, "steps") + 1);
        assert_contains(text_at(witness, "replay"),
                        text_at(example, text_of("replay.%zu", last_word)));
        assert_contains(text_at(witness, "story.files.0.text"), text_at(report, "solution"));
    }
}
END_TEST

START_TEST(a_program_is_drawn_with_its_child_and_the_wait_for_it)
{
    const char *path = scratch_path("stuck.c");
    const char *text = "#include <sys/wait.h>\n#include <unistd.h>\n"
                       "int main(void) { if (fork()) wait(NULL); else pause(); }\n";
    bool has_child = false, waits = false;
    size_t index;
    json_t *part;

    write_file(path, text, strlen(text));
    make_page(text_of("check %s", path));
    json_array_foreach(json_at(data, "witnesses.no-deadlock.story.parts"), index, part) {
        has_child |= json_at(part, "parent") && number_at(part, "parent") == 0;
        waits |= json_at(part, "waitsFor") && number_at(part, "waitsFor") == 1;
    }
    ck_assert(has_child && waits);
}
END_TEST

START_TEST(steps_that_were_undone_are_not_on_the_page)
{
    const char *path = scratch_path("page.html");

    assert_status(run_shell("printf '0\\n0\\nu\\n1\\n1\\n' | \"$LAB_PROGRAM\" mutex "
                            "--solution=peterson --step --html='%s'",
                            path),
                  0);
    data = page_data(path);
    ck_assert_uint_eq(length_at(data, "story.states"), 4);
    ck_assert_int_eq(number_at(data, "story.states.1.step.worker"), 0);
    ck_assert_int_eq(number_at(data, "story.states.2.step.worker"), 1);
    ck_assert_str_eq(text_at(data, "story.states.3.step.text"), "want[1] := 1");
}
END_TEST

START_TEST(a_very_long_schedule_is_cut_and_keeps_its_true_length)
{
    make_page("mutex --solution=tas --schedule=v1:0x2100");
    ck_assert_int_eq(number_at(data, "story.length"), 2100);
    ck_assert_uint_eq(length_at(data, "story.states"), 2001);
}
END_TEST

/* The most that any child of this test has used so far. */
static long memory_for_page(int moves)
{
    const char *path = scratch_path("page.html");
    struct rusage usage;

    assert_status(run_lab("mutex --solution=tas --schedule=v1:0x%d --quiet --html=%s", moves, path),
                  0);
    ck_assert_int_eq(getrusage(RUSAGE_CHILDREN, &usage), 0);
    return usage.ru_maxrss;
}

START_TEST(many_more_moves_take_little_more_memory)
{
    const long few = memory_for_page(2500), many = memory_for_page(50000);

    ck_assert_int_eq(number_at(page_data(scratch_path("page.html")), "story.length"), 50000);
    ck_assert_int_le(many, few + few / 2);
}
END_TEST

START_TEST(source_text_cannot_end_the_data)
{
    const char *comment = "/* </script><SCRIPT><!-- \"\\ caf\xe9 */\n";
    const char *path = scratch_path("<b>.c");
    const char *text =
        text_of("%s%s", comment, read_file(source_path("problems/mutex/attempts/hyman.c")));

    write_file(path, text, strlen(text));
    make_page(text_of("check mutex --solution=%s", path));
    assert_contains(text_at(data, "files.0.name"), "<b>.c");
    assert_contains(text_at(data, "files.0.text"), "/* </script><SCRIPT><!-- \"\\ café */\n");

    const char *page = read_file(scratch_path("page.html"));
    ck_assert_uint_eq(occurrences(page, "<script"), 2);
    ck_assert_uint_eq(occurrences(page, "</script"), 2);
    assert_lacks(page, "<!--");
}
END_TEST

void add_tests(TCase *tests)
{
    int problem_count = 0;

    while (problems[problem_count])
        problem_count++;
    tcase_add_loop_test(tests, a_short_run_has_every_event_and_a_picture_that_changes, 0,
                        problem_count);
    add_table_test(tests, a_lane_has_each_change_of_phase, rounds);
    add_table_test(tests, each_counterexample_is_told_step_by_step, wrong_solutions);
    tcase_add_test(tests, a_long_run_keeps_its_opening_and_a_sample_of_the_rest);
    tcase_add_test(tests, a_program_is_drawn_with_its_child_and_the_wait_for_it);
    tcase_add_test(tests, steps_that_were_undone_are_not_on_the_page);
    tcase_add_test(tests, a_very_long_schedule_is_cut_and_keeps_its_true_length);
    tcase_add_test(tests, many_more_moves_take_little_more_memory);
    tcase_add_test(tests, source_text_cannot_end_the_data);
}
