/* Seeded, jittered runs of every correct solution: no false alarm, and no hang. */
#include "base/random.h"
#include "problems/problem.h"
#include "tests/soak/soak.h"
#include "tests/support/program.h"

#include <stdio.h>

enum {
    LARGEST = 200 /* of any size, to keep a run short */
};

static int run_count(void)
{
    return setting("LAB_SOAK_RUNS", 2);
}

static const struct problem *problem_of(const struct registration *entry)
{
    const struct problem *const *problem = problems;

    while (strcmp((*problem)->name, entry->problem) != 0)
        problem++;
    return *problem;
}

/* What it breaks only under --memory=tso, it keeps in these runs. */
static bool may_break(const struct lab_solution *solution, const char *property)
{
    for (size_t i = 0; i < COUNT_OF(solution->breaks) && solution->breaks[i]; i++) {
        const char *entry = solution->breaks[i];

        if (strcspn(entry, " ") == strlen(property) &&
            strncmp(entry, property, strlen(property)) == 0 && !strstr(entry, "--memory=tso"))
            return true;
    }
    return false;
}

static bool is_correct(const struct registration *entry)
{
    const struct problem *problem = problem_of(entry);

    for (size_t i = 0; i < problem->property_count; i++) {
        const struct property *property = &problem->properties[i];

        if (property->required && property->kind != PROPERTY_POSSIBLE &&
            may_break(entry->solution, property->name))
            return false;
    }
    return true;
}

/* Odd seeds have the usual sizes. Even ones draw theirs, from the least to 2 more than usual, and
 * keep each that the problem and the solution accept. */
static const char *draw_sizes(const struct registration *entry, int seed)
{
    const struct problem *problem = problem_of(entry);
    uint64_t random = (uint64_t)seed;
    const char *words = "";
    int sizes[MAX_SIZES];

    for (size_t i = 0; i < MAX_SIZES; i++)
        sizes[i] = UNSET;
    for (size_t i = 0; i < problem->option_count; i++) {
        const struct size_option *option = &problem->options[i];
        struct workload workload;
        struct error refusal = {0};
        const int usual = option->for_run < LARGEST ? option->for_run : LARGEST;

        if (option->for_run == UNSET)
            continue;
        sizes[i] = seed % 2 ? usual : random_between(&random, option->least, usual + 2);
        if (problem_plan(problem, entry->solution, sizes, false, &workload, &refusal))
            words = text_of("%s --%s=%d", words, option->name, sizes[i]);
        else
            sizes[i] = UNSET;
    }
    return words;
}

START_TEST(a_correct_solution_raises_no_alarm)
{
    size_t count;
    const struct registration *entry = &registrations(&count)[_i];
    int done = 0;

    for (int seed = first_case(); seed <= run_count(); seed = next_case(seed), done++) {
        const char *words =
            text_of("%s --solution=%s%s --seed=%d --jitter --pace=0 --timeout=60", entry->problem,
                    entry->solution->name, draw_sizes(entry, seed), seed);
        const struct program *run = run_lab("%s --json", words);
        json_t *properties = json_at(run->json, "properties"), *verdict;
        const char *property;

        ck_assert_msg(run->status == 0 && json_object_size(properties) > 0,
                      "%s: status %d: %.500s %.1500s", words, run->status, run->err, run->out);
        json_object_foreach(properties, property, verdict) {
            ck_assert_msg(strcmp(json_string_value(verdict), "held") == 0 ||
                              may_break(entry->solution, property),
                          "%s: false alarm for %s", words, property);
        }
    }
    printf("tally %d runs of %s\n", done, entry->problem);
}

void add_tests(TCase *tests)
{
    size_t count;
    const struct registration *all = registrations(&count);

    allow_time(tests, run_count());
    for (int i = 0; i < (int)count; i++)
        if (is_correct(&all[i]))
            tcase_add_loop_test(tests, a_correct_solution_raises_no_alarm, i, i + 1);
}
