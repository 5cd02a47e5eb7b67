/* Every built-in solution against what its descriptor says that it breaks. Each counterexample is
 * then replayed on real processes. */
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

/* How `breaks` names this property: with options, with "" for none, or NULL if it does not. */
static const char *options_that_break(const struct lab_solution *solution, const char *property)
{
    const size_t length = strlen(property);
    const char *options = NULL;

    for (size_t i = 0; i < COUNT_OF(solution->breaks) && solution->breaks[i]; i++) {
        const char *item = solution->breaks[i];

        if (strcspn(item, " ") == length && strncmp(item, property, length) == 0 &&
            (!options || !item[length]))
            options = item + length;
    }
    return options;
}

static void replay(json_t *check, const char *property)
{
    json_t *arguments = json_at(check, text_of("counterexamples.%s.replay", property));
    const char *command = "";

    if (strstr(property, "-can-")) /* no one schedule can show it */
        return;
    ck_assert_msg(json_array_size(arguments) > 0, "%s has no replay", property);
    for (size_t i = 0; i < json_array_size(arguments); i++)
        command = text_of("%s%s ", command, json_string_value(json_array_get(arguments, i)));

    struct program *run = run_lab("%s--json", command);
    assert_status(run, 1);
    ck_assert_msg(strcmp(text_at(run->json, text_of("properties.%s", property)), "violated") == 0,
                  "%s does not break %s", command, property);
    ck_assert_uint_gt(json_array_size(json_at(run->json, "processes")), 1);
}

static void check_with(const struct registration *each, const char *options)
{
    const char *name = each->solution->name, *property;
    json_t *check = run_lab("check %s --solution=%s%s --json", each->problem, name, options)->json;
    json_t *verdict;

    ck_assert_msg(json_object_size(json_at(check, "properties")) > 0, "%s%s: no verdicts", name,
                  options);
    json_object_foreach(json_at(check, "properties"), property, verdict) {
        const char *claim = options_that_break(each->solution, property);

        if (!json_at(check, "bounds.rounds") || !strstr(property, "starvation"))
            ck_assert_str_ne(json_string_value(verdict), "unknown");
        if (strcmp(json_string_value(verdict), "violated") != 0) {
            ck_assert_msg(!claim || strcmp(claim, options) != 0, "%s%s does not break %s", name,
                          options, property);
            continue;
        }
        ck_assert_msg(claim && (*options || !*claim), "%s%s breaks %s, and does not say so", name,
                      options, property);
        replay(check, property);
    }
}

START_TEST(a_solution_breaks_just_what_it_says)
{
    size_t count;
    const struct registration *each = &registrations(&count)[_i];
    const char *const *breaks = each->solution->breaks;
    const char *checked = "";

    check_with(each, "");
    for (size_t i = 0; i < COUNT_OF(each->solution->breaks) && breaks[i]; i++) {
        const char *options = breaks[i] + strcspn(breaks[i], " ");

        if (*options && strcmp(options, checked) != 0)
            check_with(each, checked = options);
    }
}

START_TEST(a_solution_has_a_name_a_summary_and_real_properties)
{
    size_t count;
    const struct registration *all = registrations(&count);

    for (const struct registration *each = all; each < all + count; each++) {
        const struct lab_solution *solution = each->solution;
        const struct problem *const *problem = problems;
        size_t claimed = 0, known = 0;

        while (*problem && strcmp((*problem)->name, each->problem) != 0)
            problem++;
        ck_assert_ptr_nonnull(*problem);
        ck_assert(solution->name && solution->summary);
        ck_assert_ptr_eq(problem_solution(*problem, solution->name), each);
        assert_contains(each->file, text_of("/%s.c", solution->name));
        for (; claimed < COUNT_OF(solution->breaks) && solution->breaks[claimed]; claimed++)
            for (size_t i = 0; i < (*problem)->property_count; i++)
                known += strstr(solution->breaks[claimed], (*problem)->properties[i].name) ==
                         solution->breaks[claimed];
        ck_assert_msg(known == claimed, "%s breaks a property that there is not", solution->name);
    }
}

void add_tests(TCase *tests)
{
    size_t count;

    registrations(&count);
    tcase_add_loop_test(tests, a_solution_breaks_just_what_it_says, 0, (int)count);
    tcase_add_test(tests, a_solution_has_a_name_a_summary_and_real_properties);
}
