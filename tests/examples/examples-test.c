/* Each example, as a student gets it: it compiles, breaks just what it says, and each fault
 * replays. */
#include "problems/examples.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <unistd.h>

static const char *joined(const json_t *words)
{
    const char *text = "";

    for (size_t i = 0; i < json_array_size(words); i++)
        text = text_of("%s%s%s", text, i ? " " : "", json_string_value(json_array_get(words, i)));
    return text;
}

static void assert_replays(json_t *check, const char *property)
{
    const json_t *replay = json_at(check, text_of("counterexamples.%s.replay", property));
    json_t *run = run_lab("--json %s", joined(replay))->json;

    ck_assert_str_eq(text_at(run, text_of("properties.%s", property)), "violated");
}

START_TEST(an_example_breaks_just_what_it_says_and_each_fault_replays)
{
    json_t *example = json_at(run_lab("list examples --json")->json, text_of("examples.%d", _i));
    const char *const name = text_at(example, "name"), *property, *broken = "";
    const char *const claimed = joined(json_at(example, "breaks"));
    json_t *answer;

    ck_assert_str_eq(run_lab("source example %s", name)->out,
                     read_file(source_path(text_of("examples/%s.c", name))));
    ck_assert_int_eq(chdir(scratch_path("")), 0);

    /* A wrong one could hang, so only a right one is run as it is. */
    assert_status(run_shell("\"$LAB_PROGRAM\" source example %s >%s.c && cc -Wall -Wextra -Werror "
                            "%s.c && %s",
                            name, name, name, claimed[0] ? "true" : "./a.out"),
                  0);

    struct program *check =
        run_lab("check %s.c --json --timeout=100 %s", name, joined(json_at(example, "arguments")));
    assert_status(check, claimed[0] ? 1 : 0);
    json_object_foreach(json_at(check->json, "properties"), property, answer) {
        if (strcmp(json_string_value(answer), "holds") == 0)
            continue;
        ck_assert_msg(strcmp(json_string_value(answer), "violated") == 0, "%s: %s is %s", name,
                      property, json_string_value(answer));
        broken = text_of("%s%s%s", broken, broken[0] ? " " : "", property);
        assert_replays(check->json, property);
    }
    ck_assert_msg(strcmp(broken, claimed) == 0, "%s breaks '%s', not '%s'", name, broken, claimed);
}
END_TEST

START_TEST(every_file_is_listed_and_each_right_one_has_a_wrong_form)
{
    json_t *examples = json_at(run_lab("list examples --json")->json, "examples");
    const char *const text = run_lab("list examples")->out;
    const char *const page = read_file(source_path("docs/examples.md"));

    ck_assert_str_eq(run_shell("ls '%s'/*.c | wc -l", source_path("examples"))->out,
                     text_of("%zu\n", json_array_size(examples)));
    for (size_t i = 0; i < json_array_size(examples); i += 2) {
        const char *const right = text_at(examples, text_of("%zu.name", i));
        const char *const wrong = text_at(examples, text_of("%zu.name", i + 1));

        ck_assert_uint_eq(json_array_size(json_at(examples, text_of("%zu.breaks", i))), 0);
        ck_assert_uint_gt(json_array_size(json_at(examples, text_of("%zu.breaks", i + 1))), 0);
        ck_assert_ptr_eq(strstr(wrong, right), wrong);
        assert_contains(text, wrong);
        assert_contains(page, wrong);
    }
}
END_TEST

START_TEST(a_slip_in_a_name_is_answered_with_the_nearest)
{
    const struct program *slip = run_lab("source example santta");

    assert_status(slip, 2);
    assert_contains(slip->err, "did you mean 'santa'?");
    assert_contains(run_lab("source example")->err, "list examples");
}
END_TEST

void add_tests(TCase *tests)
{
    json_t *list = describe_examples();

    tcase_add_loop_test(tests, an_example_breaks_just_what_it_says_and_each_fault_replays, 0,
                        (int)json_array_size(json_object_get(list, "examples")));
    tcase_add_test(tests, every_file_is_listed_and_each_right_one_has_a_wrong_form);
    tcase_add_test(tests, a_slip_in_a_name_is_answered_with_the_nearest);
    json_decref(list);
}
