/* --step with its moves from a pipe, and what both views do without a terminal. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

static struct program *step(const char *arguments, const char *keys)
{
    return run_shell("echo '%s' | \"$LAB_PROGRAM\" %s --step", keys, arguments);
}

static struct program *step_json(const char *arguments, const char *keys)
{
    return step(text_of("%s --json", arguments), keys);
}

static const char *verdict_on(const struct program *program, const char *property)
{
    return text_at(program->json, text_of("properties.%s", property));
}

static size_t length_at(const struct program *program, const char *path)
{
    return json_array_size(json_at(program->json, path));
}

static const char *schedule_of(const struct program *program)
{
    return text_at(program->json, text_of("replay.%zu", length_at(program, "replay") - 1));
}

static const struct fault {
    const char *arguments, *property;
    bool loops;
} faults[] = {
    {"barber --solution=getvalue", "no-wait-outside", false},
    {"mutex --solution=hyman", "mutual-exclusion", false},
    {"mutex --solution=interest", "no-deadlock", false},
    {"mutex --solution=peterson --memory=tso", "mutual-exclusion", false},
    {"philosophers --solution=naive --philosophers=3", "no-deadlock", false},
    {"producer-consumer --solution=condvar-if --producers=1 --consumers=1 --spurious",
     "no-empty-read", false},
    {"race --solution=increment", "atomic", false},
    {"readers-writers --solution=mutex-handoff --writers=1", "unlock-by-owner", false},
    {"recursive-mutex --solution=plain", "no-deadlock", false},
    {"mutex --solution=interest-backoff", "progress", true},
    {"mutex --solution=alternation", "progress", true},
    {"mutex --solution=tas --require=no-starvation", "no-starvation", true},
};

START_TEST(the_printed_command_repeats_the_violation)
{
    const struct fault *fault = &faults[_i];
    struct program *played = step(fault->arguments, "h>");

    assert_status(played, 1);
    assert_contains(played->out, text_of("%s is violated", fault->property));
    assert_contains(played->out, "To repeat these steps");

    const char *command = strchr(strstr(played->out, "To repeat these steps"), '\n') + 1;
    struct program *repeated = run_shell("%.*s --json", (int)strcspn(command, "\n"), command);
    assert_status(repeated, 1);
    ck_assert_str_eq(verdict_on(repeated, fault->property), "violated");
}
END_TEST

START_TEST(the_hints_distance_is_right)
{
    const struct fault *fault = &faults[_i];
    struct program *hinted = step_json(fault->arguments, "h");
    const long long distance = number_at(hinted->json, "hints.0.distance");

    ck_assert_str_eq(text_at(hinted->json, "hints.0.property"), fault->property);
    ck_assert((json_at(hinted->json, "hints.0.loop") != NULL) == fault->loops);
    if (fault->loops) {
        assert_contains(schedule_of(step_json(fault->arguments, "h>")), "loop");
        ck_assert_int_eq((long long)length_at(step_json(fault->arguments, "h>u"), "steps"),
                         distance + number_at(hinted->json, "hints.0.loop"));
        return;
    }

    struct program *check = run_lab("check %s --json", fault->arguments);
    ck_assert_int_eq(
        (long long)length_at(check, text_of("counterexamples.%s.steps", fault->property)),
        distance);

    /* The keys that it names bring the violation one step nearer, until it is there. */
    const char *keys = "";
    for (long long left = distance; left > 0 && distance < 12; left--) {
        hinted = step_json(fault->arguments, text_of("%sh", keys));
        assert_status(hinted, 0);
        ck_assert_int_eq(number_at(hinted->json, "hints.0.distance"), left);
        keys = text_of("%s%s ", keys, text_at(hinted->json, "hints.0.keys"));
    }
    ck_assert_str_eq(
        verdict_on(step_json(fault->arguments, keys[0] ? keys : "h>"), fault->property),
        "violated");
}
END_TEST

/* Without the explorer's search: every shorter sequence of keys, on real processes. */
START_TEST(no_way_is_shorter_than_the_hints)
{
    const char *const lock = "mutex --solution=naive-flag";
    const long long distance = number_at(step_json(lock, "01h")->json, "hints.0.distance");

    ck_assert_int_eq(distance, 4);
    for (unsigned moves = 0; moves < 8; moves++)
        assert_status(step(lock, text_of("01%u%u%u", moves & 1, moves >> 1 & 1, moves >> 2)), 0);
    assert_status(step(lock, "010101"), 1);
}
END_TEST

static const char *const safe[][2] = {
    {"mutex --solution=peterson", "no schedule from here breaks anything"},
    {"mutex --solution=tas", "no required property can break, but a violation of no-starvation"},
    {"mutex --solution=bakery", "The search stopped there"},
};

START_TEST(a_hint_claims_no_more_than_it_knows)
{
    struct program *program = step(safe[_i][0], "0h");

    assert_status(program, 0);
    assert_contains(program->out, safe[_i][1]);
}
END_TEST

static const struct {
    const char *arguments, *keys, *schedule;
} plays[] = {
    {"mutex", "", "v1:"},
    {"mutex", "0, 1\n1", "v1:0,1x2"},
    {"mutex", "01q00", "v1:0,1"},
    {"mutex", "uu0", "v1:0"},
    {"mutex", "011uu", "v1:0"},
    {"mutex", "011uurrr", "v1:0,1x2"},
    {"mutex", "011uu0>", "v1:0x2"},
    {"mutex", "011<r", "v1:0"},
    {"mutex --procs=12", "B1", "v1:11,1"},
    {"mutex --schedule=v1:0,1", "1", "v1:0,1x2"},
    {"mutex --schedule=v1:0,1", "u0", "v1:0x2"},
    {"mutex --solution=semaphore", "00110", "v1:0x2,1,0"}, /* the second 1 is blocked */
    {"mutex --solution=peterson --memory=tso", "00f0", "v1:0x2,f0"},
    {"mutex --solution=peterson --memory=tso", "00fu1", "v1:0x2,1"},
    {"producer-consumer --solution=condvar --producers=1", "111 222 00000000 02",
     "v1:1x3,2x3,0x8,0w2"},
};

START_TEST(keys_make_a_schedule)
{
    struct program *program = step_json(plays[_i].arguments, plays[_i].keys);

    assert_status(program, 0);
    ck_assert_str_eq(schedule_of(program), text_of("--schedule=%s", plays[_i].schedule));
}
END_TEST

START_TEST(what_is_undone_leaves_no_trace)
{
    const char *events = scratch_path("events");
    struct program *program =
        step_json(text_of("mutex --solution=none --events=%s", events), "0101<1");

    assert_status(program, 0);
    ck_assert_int_eq(number_at(program->json, "measures.entries"), 1);
    assert_contains(read_file(events), "\"enter\"");
    ck_assert_str_eq(run_shell("wc -l <%s | tr -d ' '", events)->out, "2\n");
}
END_TEST

START_TEST(a_state_that_was_left_behind_gets_a_command_of_its_own)
{
    struct program *program = step_json("barber --solution=blocking-chairs", "h>0");
    const char *words = "";
    json_t *word;
    size_t i;

    assert_status(program, 1);
    json_array_foreach(json_at(program->json, "violations.no-wait-outside.replay"), i, word)
        words = text_of("%s %s", words, json_string_value(word));
    ck_assert_str_eq(verdict_on(run_lab("%s --json", words), "no-wait-outside"), "violated");
}
END_TEST

START_TEST(the_lines_tell_each_step_and_then_the_state)
{
    struct program *program = step("mutex --solution=semaphore", "0011");

    assert_contains(program->out, "   2  worker 0: sem_wait(token), now 0; enters\n");
    assert_contains(program->out, "worker 1 cannot move: it waits in sem_wait(token)");
    assert_contains(program->out, "[0] worker 0 is in the critical section   then semaphore.c:");
    assert_contains(program->out, "token = 0\n");
    assert_lacks(program->out, "\033");
}
END_TEST

static const char *const refusals[][2] = {
    {"\"$LAB_PROGRAM\" barber --live", "--live needs a terminal"},
    {"\"$LAB_PROGRAM\" barber --live --step", "choose one"},
    {"\"$LAB_PROGRAM\" mutex --live --schedule=v1:0", "use --step"},
    {"\"$LAB_PROGRAM\" mutex --step --kill=worker:0@enter", "leave out --kill"},
    {"\"$LAB_PROGRAM\" mutex --step --procs=33", "32"},
    {"echo 012 | \"$LAB_PROGRAM\" mutex --step", "after step 2: '2' is no key here"},
    {"echo f0 | \"$LAB_PROGRAM\" mutex --step", "needs --memory=tso"},
};

START_TEST(bad_usage_is_refused)
{
    struct program *program = run_shell("%s", refusals[_i][0]);

    assert_status(program, 2);
    assert_contains(program->err, refusals[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, the_printed_command_repeats_the_violation, faults);
    add_table_test(tests, the_hints_distance_is_right, faults);
    tcase_add_test(tests, no_way_is_shorter_than_the_hints);
    add_table_test(tests, a_hint_claims_no_more_than_it_knows, safe);
    add_table_test(tests, keys_make_a_schedule, plays);
    tcase_add_test(tests, what_is_undone_leaves_no_trace);
    tcase_add_test(tests, a_state_that_was_left_behind_gets_a_command_of_its_own);
    tcase_add_test(tests, the_lines_tell_each_step_and_then_the_state);
    add_table_test(tests, bad_usage_is_refused, refusals);
}
