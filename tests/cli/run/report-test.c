/* What a free run prints and writes: the story, the summary, the JSON and the events. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

/* Nobody can ever have a chair, so all three customers are stuck at the door. */
#define DEADLOCK "barber --solution=blocking-chairs --chairs=0 --customers=3 --pace=0"

static json_t *events;

static struct program *run_with_events(const char *words)
{
    struct program *run = run_lab("%s --events=%s", words, scratch_path("events"));

    events = json_array();
    for (char *rest = read_file(scratch_path("events")); *rest;) {
        const char *line = strsep(&rest, "\n");

        ck_assert_msg(rest && json_array_append_new(events, json_loads(line, 0, NULL)) == 0,
                      "not a line of JSON: %s", line);
    }
    return run;
}

static bool is(json_t *object, const char *key, const char *text)
{
    return strcmp(text_at(object, key), text) == 0;
}

static int count_events(const char *name)
{
    int count = 0;

    for (size_t i = 0; i < json_array_size(events); i++)
        count += is(json_array_get(events, i), "event", name);
    return count;
}

static json_t *process_of(const struct program *run, const char *role, long long index)
{
    json_t *process;
    size_t i;

    json_array_foreach(json_at(run->json, "processes"), i, process) {
        if (is(process, "role", role) && number_at(process, "index") == index)
            return process;
    }
    ck_abort_msg("no %s %lld", role, index);
    return NULL;
}

START_TEST(the_json_has_the_request_the_properties_and_the_measures)
{
    const struct program *run = run_with_events("barber --chairs 4 --pace=0 --seed=7 --json");
    const char *const judged[] = {"waiting-within-chairs", "served-once", "no-early-leave",
                                  "one-per-barber-chair", "no-deadlock"};

    assert_status(run, 0);
    ck_assert_str_eq(run->err, "");
    ck_assert(is(run->json, "problem", "barber") && is(run->json, "solution", "display") &&
              is(run->json, "verdict", "ok"));
    assert_contains(run->out, "\"options\": {\"barbers\": 3, \"chairs\": 4, \"customers\": 20}");
    ck_assert_int_eq(number_at(run->json, "seed"), 7);
    for (size_t i = 0; i < COUNT_OF(judged); i++)
        ck_assert(is(json_at(run->json, "properties"), judged[i], "held"));
    ck_assert_ptr_null(json_at(run->json, "properties.no-wait-outside"));
    ck_assert_int_eq(number_at(run->json, "measures.served"), count_events("cut-end"));
    ck_assert_int_eq(number_at(run->json, "measures.turned-away"), count_events("turn-away"));
    ck_assert_int_eq(count_events("cut-end") + count_events("turn-away"), 20);
    ck_assert_int_le(number_at(run->json, "measures.max-waiting"), 4);
}

START_TEST(the_processes_are_a_tree_with_a_leader_for_each_role)
{
    const struct program *run = run_lab("barber --barbers=4 --customers=4 --pace=0 --json");

    ck_assert_uint_eq(json_array_size(json_at(run->json, "processes")), 10);
    for (int role = 0; role < 2; role++) {
        json_t *leader = process_of(run, "leader", role);

        ck_assert_str_eq(text_at(leader, "leads"), role ? "customer" : "barber");
        ck_assert_int_eq(number_at(leader, "ppid"), run->pid);
        ck_assert_int_eq(number_at(leader, "exit"), 0);
        for (int index = 0; index < 4; index++) {
            json_t *worker = process_of(run, text_at(leader, "leads"), index);

            ck_assert_int_eq(number_at(worker, "ppid"), number_at(leader, "pid"));
            ck_assert_int_eq(number_at(worker, "exit"), 0);
        }
    }
}

START_TEST(each_event_says_when_and_who_and_each_cut_whose)
{
    const struct program *run = run_with_events("barber --chairs=20 --pace=0 --jitter --json");
    long long ns = 0, in_seat[3] = {-1, -1, -1};
    json_t *event;
    size_t i;

    ck_assert_uint_eq(json_array_size(events), 140); /* each customer's five, and two of a barber */
    json_array_foreach(events, i, event) {
        const long long index = number_at(event, "index");

        ck_assert_int_eq(number_at(event, "seq"), (long long)i + 1);
        ck_assert_int_ge(number_at(event, "ns"), ns);
        ns = number_at(event, "ns");
        ck_assert_int_eq(number_at(event, "pid"),
                         number_at(process_of(run, text_at(event, "role"), index), "pid"));
        if (is(event, "event", "take-seat"))
            in_seat[number_at(event, "barber")] = index;
        if (is(event, "role", "barber"))
            ck_assert_int_eq(number_at(event, "customer"), in_seat[index]);
    }
}

START_TEST(most_overtaken_is_what_the_events_show)
{
    const struct program *run = run_with_events(
        "mutex --solution=semaphore --procs=3 --rounds=200 --pace=0 --jitter --json");
    long long entries = 0, when_asked[3] = {0}, most = 0;
    json_t *event;
    size_t i;

    json_array_foreach(events, i, event) {
        const long long index = number_at(event, "index");

        if (is(event, "event", "request"))
            when_asked[index] = entries;
        if (is(event, "event", "enter") && entries++ - when_asked[index] > most)
            most = entries - 1 - when_asked[index];
    }
    ck_assert_int_eq(number_at(run->json, "measures.entries"), entries);
    ck_assert_int_eq(number_at(run->json, "measures.most-overtaken"), most);
    ck_assert_int_eq(number_at(run->json, "charts.shares.worker 2"), 200);
}

START_TEST(the_story_has_a_line_and_a_picture_for_each_event)
{
    const struct program *run = run_with_events("barber --barbers=2 --chairs=3 --pace=0");
    char *rest = text_of("%s", strstr(run->out, "\n\n") + 2);
    json_t *event;
    size_t i;

    json_array_foreach(events, i, event) {
        const char *line = strsep(&rest, "\n");

        assert_contains(line,
                        text_of(" %s %lld ", text_at(event, "role"), number_at(event, "index")));
        assert_contains(line, "][");
        if (strncmp(rest, "        ", 8) == 0) /* a mark under one who overtakes */
            (void)strsep(&rest, "\n");
    }
    ck_assert_int_eq(strncmp(rest, "\nProcesses\n", 11), 0);
}

static const char *const summary_parts[] = {
    "--pace=0 --jitter --seed=", "customer leader",    "exit 0",
    "who was served: customer",  "mean-wait-ms",       "seconds",
    "cuts begun by each barber", "tried one schedule", "check barber --solution=display",
    "one-per-barber-chair",      "\nverdict: ok\n",
};

START_TEST(quiet_gives_the_summary_alone)
{
    const struct program *run = run_lab("barber --pace=0 --jitter --quiet");

    assert_lacks(run->out, "arrives");
    for (size_t i = 0; i < COUNT_OF(summary_parts); i++)
        assert_contains(run->out, summary_parts[i]);
}

START_TEST(a_deadlock_names_each_wait_and_its_source_line)
{
    const struct program *run = run_lab(DEADLOCK);

    assert_status(run, 1);
    assert_contains(run->out, "customer 2 waits in sem_wait(chairs) (blocking-chairs.c:");
    assert_contains(run->out, "customer 0, customer 1 and customer 2 wait for ever");

    run = run_lab(DEADLOCK " --json");
    ck_assert(is(run->json, "verdict", "violated") &&
              is(run->json, "properties.no-deadlock", "violated"));
    ck_assert(is(run->json, "stuck.1.role", "customer") &&
              is(run->json, "stuck.1.op", "sem_wait") && is(run->json, "stuck.1.object", "chairs"));
}

START_TEST(a_violation_cites_events_that_are_in_the_file)
{
    const struct program *run = run_with_events(DEADLOCK " --json");
    json_t *cited = json_at(run->json, "violations.no-wait-outside.events.0");
    json_t *event = json_array_get(events, (size_t)number_at(cited, "seq") - 1);

    ck_assert(is(cited, "event", "arrive") && is(event, "event", "arrive"));
    ck_assert_int_eq(number_at(cited, "index"), number_at(event, "index"));
}

START_TEST(require_decides_the_status_and_hides_nothing)
{
    const struct program *run = run_lab(DEADLOCK " --require=no-early-leave --json");

    assert_status(run, 0);
    ck_assert(is(run->json, "properties.no-deadlock", "violated"));

    run = run_lab(DEADLOCK " --require=no-early-leave,No_Deadlock --json");
    assert_status(run, 1);

    run = run_lab("mutex --pace=0 --require=no-starvation --json");
    assert_contains(run->err, "no-starvation is required, but this run could not judge it");
}

START_TEST(a_timeout_is_inconclusive_and_never_a_deadlock)
{
    const struct program *run = run_lab("barber --customers=2 --pace=1000 --timeout=0.3 --json");

    assert_status(run, 3);
    ck_assert(is(run->json, "verdict", "inconclusive") &&
              is(run->json, "properties.no-deadlock", "held"));
    assert_contains(text_at(run->json, "ending"), "nobody asked, got in or left for 0.3 s");
    ck_assert(json_is_true(json_at(run->json, "cut-short")));
}

START_TEST(a_schedule_that_stops_early_has_held_only_so_far)
{
    const char *text = run_lab("peterson --rounds=1 --schedule=v1:0x3")->out;

    assert_contains(text, "held so far");
    assert_lacks(text, "wait-ms");
    assert_lacks(run_lab("none --procs=1 --rounds=1 --schedule=v1:0x2")->out, "so far");
    ck_assert(json_is_false(json_at(run_lab("peterson --pace=0 --json")->json, "cut-short")));
}

START_TEST(nobody_holds_a_semaphore_that_counts_slots)
{
    const struct program *run = run_shell(
        "cd %s && \"$LAB_PROGRAM\" source semaphores | grep -v 'lab_sem_post.*full' >mine.c && "
        "\"$LAB_PROGRAM\" mine.c --producers=1 --consumers=1 --slots=%d --items=3 --pace=0",
        scratch_path(""), _i);

    assert_status(run, 1);
    assert_contains(run->out, "producer 0 waits in sem_wait(empty)");
    assert_lacks(run->out, "itself");
    assert_lacks(run->out, "holds");
}

START_TEST(the_labs_own_words_are_not_listed_as_shared_variables)
{
    const char *race = run_shell("echo 0 0 0 | \"$LAB_PROGRAM\" race increment --step")->out;
    const char *buffer = run_shell("echo 0 | \"$LAB_PROGRAM\" semaphores --step")->out;

    assert_contains(race, "c = 1");
    assert_lacks(race, "finished =");
    assert_lacks(race, "(finished");
    assert_contains(buffer, "buffer[1] = junk");
    assert_lacks(buffer, "out of range");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_json_has_the_request_the_properties_and_the_measures);
    tcase_add_test(tests, the_processes_are_a_tree_with_a_leader_for_each_role);
    tcase_add_test(tests, each_event_says_when_and_who_and_each_cut_whose);
    tcase_add_test(tests, most_overtaken_is_what_the_events_show);
    tcase_add_test(tests, the_story_has_a_line_and_a_picture_for_each_event);
    tcase_add_test(tests, quiet_gives_the_summary_alone);
    tcase_add_test(tests, a_deadlock_names_each_wait_and_its_source_line);
    tcase_add_test(tests, a_violation_cites_events_that_are_in_the_file);
    tcase_add_test(tests, require_decides_the_status_and_hides_nothing);
    tcase_add_test(tests, a_schedule_that_stops_early_has_held_only_so_far);
    tcase_add_loop_test(tests, nobody_holds_a_semaphore_that_counts_slots, 1, 3);
    tcase_add_test(tests, the_labs_own_words_are_not_listed_as_shared_variables);
    tcase_add_test(tests, a_timeout_is_inconclusive_and_never_a_deadlock);
}
