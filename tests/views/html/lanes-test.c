/* Lanes, with times that are made up so that every share is known. */
#include "tests/support/program.h"
#include "tests/support/suite.h"
#include "views/html/recording.h"

START_TEST(a_few_changes_are_kept_exactly)
{
    struct lanes *lanes = lanes_open(2);

    lanes_note(lanes, 1, PHASE_TRYING, 10);
    lanes_note(lanes, 1, PHASE_TRYING, 15);
    lanes_note(lanes, 1, PHASE_INSIDE, 20);
    lanes_note(lanes, 0, PHASE_OUTSIDE, 25);
    lanes_finish(lanes, 30);

    json_t *json = lanes_json(lanes);
    json_t *expected =
        json_loads("{\"changes\": [[], [10, 1, 20, 2]], \"lastEvents\": [25, 20]}", 0, NULL);
    ck_assert(json_equal(json, expected));
    json_decref(expected);
    json_decref(json);
    lanes_close(lanes);
}
END_TEST

/* In each round of 64 ns worker 0 is outside for 16, tries for 32 and is inside for 16. Worker 1 is
 * inside for a single nanosecond of the whole run. */
START_TEST(many_changes_become_shares_in_which_nothing_vanishes)
{
    const int64_t end = 64 << 16;
    struct lanes *lanes = lanes_open(2);

    for (int64_t ns = 0; ns < end; ns += 64) {
        if (ns == end / 2) {
            lanes_note(lanes, 1, PHASE_INSIDE, ns);
            lanes_note(lanes, 1, PHASE_OUTSIDE, ns + 1);
        }
        lanes_note(lanes, 0, PHASE_TRYING, ns + 16);
        lanes_note(lanes, 0, PHASE_INSIDE, ns + 48);
        lanes_note(lanes, 0, PHASE_OUTSIDE, ns + 64);
    }
    lanes_finish(lanes, end);

    json_t *json = lanes_json(lanes);
    const char *busy = text_at(json, "slices.shares.0"), *rare = text_at(json, "slices.shares.1");
    const size_t count = (size_t)(end / number_at(json, "slices.width"));

    ck_assert_uint_eq(strlen(busy), 2 * count);
    ck_assert_uint_eq(strlen(rare), 2 * count);
    for (size_t i = 0; i < count; i++) {
        ck_assert(busy[2 * i] == 'A' + 13 && busy[2 * i + 1] == 'A' + 7); /* of 25, rounded up */
        ck_assert(rare[2 * i] == 'A' && rare[2 * i + 1] == (i == count / 2 ? 'B' : 'A'));
    }

    /* The shares take over where the exact changes stop. */
    const size_t exact = json_array_size(json_at(json, "changes.0"));
    ck_assert_int_eq(number_at(json, text_of("changes.0.%zu", exact - 2)),
                     number_at(json, "slices.from"));
    json_decref(json);
    lanes_close(lanes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_few_changes_are_kept_exactly);
    tcase_add_test(tests, many_changes_become_shares_in_which_nothing_vanishes);
}
