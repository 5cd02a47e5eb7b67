/* The measures that tell like solutions apart, and the promise of the priority bakery. The expected
 * figures are model-labelled, from counting in the source. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

#define SPINNERS "spinners-per-word"
#define SOLO "solo-steps"
#define WAITING "most-waiting-for-one"

static const struct {
    const char *arguments, *measure, *value;
} figures[] = {
    {"black-white-bakery --procs=2", SPINNERS, "2"},
    {"black-white-adaptive --procs=2", SPINNERS, "2"},
    {"black-white-local-spin --procs=2", SPINNERS, "1"},
    {"mcs --procs=3", SPINNERS, "1"},
    {"bakery --procs=3 --rounds=1", SPINNERS, "2"}, /* all but the word's owner */
    {"tas --procs=12", SPINNERS, "12"},             /* where the check itself is reduced */
    {"peterson --memory=tso", SPINNERS, "2"},
    {"semaphore --procs=3", SPINNERS, "0"},
    {"mcs --procs=3 --max-states=100", SPINNERS, "\"unknown\""},

    {"black-white-bakery --procs=2", SOLO, "11"},
    {"black-white-bakery --procs=6 --max-states=100", SOLO, "27"},
    {"black-white-adaptive --procs=2", SOLO, "11"},
    {"black-white-adaptive --procs=6 --max-states=100", SOLO, "11"},
    {"black-white-local-spin --procs=6 --max-states=100", SOLO, "12"},
    {"lamport-fast --procs=3", SOLO, "7"},
    {"peterson --memory=tso", SOLO, "5"},
    {"hyman", SOLO, "6"}, /* worker 0, whose turn it is, needs 3 */
    {"alternation", SOLO, "\"unbounded\""},

    {"asymmetric --philosophers=5", WAITING, "4"},
    {"asymmetric --philosophers=6", WAITING, "3"},
    {"tanenbaum --philosophers=5", WAITING, "2"}, /* only the two neighbours */
    {"global-lock --philosophers=5 --queues=fifo", WAITING, "4"},
    {"tanenbaum --philosophers=5 --max-states=100", WAITING, "\"unknown\""},
};

START_TEST(each_measure_has_its_known_value)
{
    json_t *check = run_lab("check %s --json", figures[_i].arguments)->json;
    char *value = json_dumps(json_object_get(json_at(check, "measures"), figures[_i].measure),
                             JSON_ENCODE_ANY);

    ck_assert_pstr_eq(value, figures[_i].value);
    free(value);
}

START_TEST(the_most_waiting_are_told_on_request_and_replay)
{
    const char *const arguments = "check asymmetric --philosophers=5 --most-waiting";
    json_t *story = json_at(run_lab("%s --json", arguments)->json, "most-waiting"), *word;
    const char *replay = "";
    size_t i;

    assert_contains(run_lab("%s", arguments)->out, "Only philosopher 0 eats, while 4 others wait.");
    ck_assert_uint_eq(json_array_size(json_at(story, "stuck")), 4);
    json_array_foreach(json_at(story, "replay"), i, word)
        replay = text_of("%s %s", replay, json_string_value(word));
    ck_assert(
        json_equal(json_at(run_lab("--json%s", replay)->json, "steps"), json_at(story, "steps")));
}

START_TEST(only_the_mended_priority_bakery_keeps_its_promise)
{
    const struct program *naive =
        run_lab("check priority-bakery-naive --require=priority-respected");
    const struct program *run = run_lab("priority-bakery --procs=5 --rounds=200 --pace=0 --json");

    assert_status(naive, 1);
    assert_contains(naive->out, "worker 2, an ordinary one, enters");
    assert_status(run_lab("check priority-bakery --require=priority-respected"), 0);
    ck_assert_str_eq(text_at(run->json, "properties.priority-respected"), "held");
}

START_TEST(a_promise_that_cannot_be_put_to_the_test_does_not_pass)
{
    const struct program *few =
        run_lab("check priority-bakery --procs=2 --require=priority-respected");
    const struct program *unmarked = run_lab("check peterson --require=priority-respected");

    assert_status(few, 2);
    assert_contains(few->err, "at these sizes");
    assert_status(unmarked, 2);
    assert_contains(unmarked->err, "never marks its ticket");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, each_measure_has_its_known_value, figures);
    tcase_add_test(tests, the_most_waiting_are_told_on_request_and_replay);
    tcase_add_test(tests, only_the_mended_priority_bakery_keeps_its_promise);
    tcase_add_test(tests, a_promise_that_cannot_be_put_to_the_test_does_not_pass);
}
