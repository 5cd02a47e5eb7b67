/* Reduced searches against the plain one: the same verdicts, the same measures, and stories that
 * show what they claim. LAB_SEEDS=N tries N random solutions for each set of rules. */
#include "problems/system/explore.h"
#include "tests/explore/random-solution.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

enum {
    SEEDS = 84,
    PLAIN_STATES = 15000, /* a larger case is left out */
};

static const struct rules all_rules[] = {
    {.queues = QUEUES_WEAK},
    {.queues = QUEUES_FIFO},
    {.queues = QUEUES_ANY_WAITER},
    {.queues = QUEUES_WEAK, .spurious = true},
    {.queues = QUEUES_FIFO, .spurious = true},
    {.queues = QUEUES_WEAK, .tso = true, .buffer = 2},
    {.queues = QUEUES_ANY_WAITER, .tso = true, .buffer = 2},
};

/* What the comparisons have covered. */
static struct {
    int compared, symmetric, joined, bounded_bypasses;
    int held[PROPERTY_NO_STARVATION + 1], violated[PROPERTY_NO_STARVATION + 1];
} counts;

/* Ask a plain search, from where the story ends, who is stuck. */
static void confirm_deadlock(const struct exploration *found, const struct witness *witness,
                             const char *name)
{
    static struct exploration after;
    const struct explore_settings settings = {.rules = found->rules,
                                              .max_memory = SIZE_MAX,
                                              .start = &witness->schedule,
                                              .start_only = true};
    struct error error = {0};

    ck_assert_msg(explore(&after, &found->workload, &settings, &error), "%s: %s", name,
                  error.message);
    ck_assert_msg(after.here.stuck == witness->insight.stuck, "%s: %#x are stuck, not %#x", name,
                  after.here.stuck, witness->insight.stuck);
    exploration_free(&after);
}

static void replay(const struct exploration *found, size_t property, const char *name)
{
    static struct retelling retelling;
    const struct witness *witness = &found->counterexamples[property];
    struct walk *const walk = &retelling.walk;
    struct error error = {0};

    ck_assert_msg(exploration_retell(found, &retelling, (struct listener){0}, &error) &&
                      walk_follow(walk, &witness->schedule, 1, &error) &&
                      walk_conclude(walk, witness->insight, &error),
                  "%s: %s", name, error.message);
    ck_assert_msg(walk->observer.broken & PROPERTY_BIT(property), "%s: the story does not break %s",
                  name, found->workload.properties[property].name);
    walk_close(walk);
    if (found->workload.properties[property].kind == PROPERTY_NO_DEADLOCK)
        confirm_deadlock(found, witness, name);
}

static void assert_same(const struct exploration *plain, const struct exploration *reduced,
                        const char *name)
{
    ck_assert_msg(reduced->limit == LIMIT_NONE, "%s: the reduced search met a limit", name);
    ck_assert_msg(reduced->in_play == plain->in_play, "%s: other properties are judged", name);
    ck_assert_msg(reduced->most_inside == plain->most_inside, "%s: most inside", name);
    ck_assert_msg(reduced->most_bypass == plain->most_bypass, "%s: max-bypass is %d, not %d", name,
                  reduced->most_bypass, plain->most_bypass);
    for (size_t i = 0; i < plain->workload.property_count; i++) {
        const struct property *property = &plain->workload.properties[i];

        ck_assert_msg(reduced->verdicts[i] == plain->verdicts[i], "%s: they disagree on %s", name,
                      property->name);
        if (reduced->counterexamples[i].found && (plain->in_play & PROPERTY_BIT(i)))
            replay(reduced, i, name);
        (plain->verdicts[i] == VERDICT_VIOLATED ? counts.violated : counts.held)[property->kind]++;
    }
    counts.compared++;
    counts.symmetric += (reduced->reductions & REDUCTION_SYMMETRY) != 0;
    counts.joined += (reduced->reductions & REDUCTION_PARTIAL_ORDER) != 0;
    counts.bounded_bypasses += plain->most_bypass > 0;
}

static void compare(const struct workload *workload, struct rules rules, const char *name)
{
    static struct exploration plain, reduced;
    struct explore_settings settings = {.rules = rules,
                                        .max_states = PLAIN_STATES,
                                        .max_memory = SIZE_MAX,
                                        .expects_growth = true,
                                        .unreduced = REDUCTIONS_ALL};
    struct error refusal = {0}, error = {0};
    const bool accepted = explore(&plain, workload, &settings, &refusal);

    ck_assert_msg(refusal.kind != ERROR_FAILED, "%s: %s", name, refusal.message);
    if (!accepted || (plain.limit == LIMIT_NONE && !plain.rounds)) {
        settings.max_states = (uint64_t)4 * PLAIN_STATES;
        settings.unreduced = 0;
        settings.reduces_at_once = true;
        (void)explore(&reduced, workload, &settings, &error);
        ck_assert_msg(error.kind == refusal.kind || (!accepted && reduced.limit != LIMIT_NONE),
                      "%s: '%s' against '%s'", name, error.message, refusal.message);
        if (accepted)
            assert_same(&plain, &reduced, name);
        exploration_free(&reduced);
    }
    exploration_free(&plain);
}

START_TEST(random_solutions_get_the_same_answers)
{
    const char *const wanted = getenv("LAB_SEEDS");
    const int seeds = wanted ? (int)strtol(wanted, NULL, 10) : SEEDS;

    for (int seed = _i * seeds; seed < (_i + 1) * seeds; seed++) {
        struct workload workload;
        struct error error = {0};

        ck_assert_msg(random_solution((uint64_t)seed, &workload, &error), "%s", error.message);
        compare(&workload, all_rules[_i], text_of("seed %d", seed));
    }

    /* There was enough of each kind to mean something. */
    ck_assert_int_gt(counts.compared, seeds / 2);
    ck_assert_int_gt(counts.symmetric, seeds / 4);
    ck_assert_int_lt(counts.symmetric, counts.compared);
    ck_assert(all_rules[_i].tso || counts.joined > seeds / 4);
    ck_assert(all_rules[_i].queues != QUEUES_FIFO || counts.bounded_bypasses > 0);
    for (int kind = PROPERTY_NO_DEADLOCK; kind <= PROPERTY_NO_STARVATION; kind++)
        ck_assert(counts.violated[kind] > 0 && counts.held[kind] > 0);
    ck_assert(counts.violated[PROPERTY_SAFETY] > 0);
}

/* Each solution gets one size and one set of rules here, and all of them with LAB_SEEDS. */
START_TEST(built_in_solutions_get_the_same_answers)
{
    size_t count;
    const struct registration *all = registrations(&count);

    for (size_t i = 0; i < count; i++) {
        const struct problem *const *problem = problems;

        while (strcmp((*problem)->name, all[i].problem) != 0)
            problem++;
        for (size_t rung = 0; rung < (*problem)->rung_count; rung++) {
            struct workload workload;
            struct error error = {0};
            int sizes[MAX_SIZES];

            if (!getenv("LAB_SEEDS") &&
                (i % COUNT_OF(all_rules) != (size_t)_i || i % (*problem)->rung_count != rung))
                continue;
            memcpy(sizes, (*problem)->rungs[rung], sizeof sizes);
            problem_clamp(*problem, all[i].solution, sizes);
            for (size_t option = (*problem)->rung_width; option < MAX_SIZES; option++)
                sizes[option] = UNSET;
            ck_assert_msg(problem_plan(*problem, all[i].solution, sizes, true, &workload, &error),
                          "%s", error.message);
            compare(&workload, all_rules[_i], text_of("%s, rung %zu", all[i].file, rung));

            /* This brings in the solutions whose values keep growing. */
            if (!role_is_endless(&workload.roles[0]))
                continue;
            workload.roles[0].rounds = 1;
            compare(&workload, all_rules[_i], text_of("%s, rung %zu, once", all[i].file, rung));
        }
    }
    ck_assert_int_gt(counts.compared, 3);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, random_solutions_get_the_same_answers, all_rules);
    add_table_test(tests, built_in_solutions_get_the_same_answers, all_rules);
}
