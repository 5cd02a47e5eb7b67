/* The guard against a wrong `ok`: random programs, whose outputs and faults are known from a naive
 * enumeration. To try more of them, give a range of seeds, as in LAB_SEEDS=1000-1500. */
#include "tests/programs/enumeration.h"
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    SEEDS = 48,
    THOROUGH_SHARE = 6, /* one seed in so many also gets the slower comparisons */
    REAL_RUNS = 8,
};

static int seed;
static struct outcomes known;

static void invent(int number)
{
    struct random_program program;

    random_program_invent(&program, (uint64_t)(seed = number));
    known = enumerate(&program);
    write_program("random.c", random_program_text(&program));
    if (getenv("LAB_SHOW_PROGRAM"))
        printf("%s%s", read_file("usual.h"), strchr(read_file("random.c"), '\n'));
}

static json_t *assert_same_faults(const char *options)
{
    json_t *const report = check_json_of(text_of("random.c --timeout=100 %s", options))->json;
    const char *const found = properties_that(report, "violated");
    const char *const wanted = text_of(
        "%s%s%s%s", known.deadlocks ? " no-deadlock" : "", known.races ? " no-data-race" : "",
        known.crashes ? " no-crash" : "", known.ends_untidily ? " clean-exit" : "");

    ck_assert_msg(strcmp(found, wanted + (wanted[0] == ' ')) == 0 &&
                      !properties_that(report, "unknown")[0],
                  "seed %d, %s: the lab finds \"%s\", not \"%s\"", seed, options, found, wanted);
    return report;
}

static json_t *assert_same_outputs(const char *options)
{
    json_t *const report = assert_same_faults(text_of("--outputs %s", options));
    json_t *missing = json_copy(known.outputs), *output;
    size_t i;

    json_array_foreach(json_at(report, "outputs"), i, output) {
        ck_assert_msg(json_object_del(missing, json_string_value(output)) == 0,
                      "seed %d, %s: the lab makes up \"%s\"", seed, options,
                      json_string_value(output));
    }
    ck_assert_msg(json_object_size(missing) == 0, "seed %d, %s: the lab misses \"%s\"", seed,
                  options, json_object_iter_key(json_object_iter(missing)));
    json_decref(missing);
    return report;
}

/* A real signal takes a while to arrive, and a waiter that is killed may take a wake-up with it. */
static void assert_real_runs_are_known(void)
{
    if (known.deadlocks || known.interrupts)
        return;

    const struct program *const runs =
        run_shell("cc -w -pthread -DJITTER random.c && ulimit -c 0 && "
                  "for i in $(seq %d); do ./a.out | cat; echo; done",
                  REAL_RUNS);
    char *rest = runs->out;

    assert_status(runs, 0);
    for (int i = 0; i < REAL_RUNS; i++) {
        const char *const output = strsep(&rest, "\n");

        ck_assert_msg(json_object_get(known.outputs, output), "seed %d: a real run prints \"%s\"",
                      seed, output);
    }
}

START_TEST(the_lab_finds_just_what_a_naive_enumeration_does)
{
    invent(_i);
    assert_same_outputs("");
    if (_i % THOROUGH_SHARE == 0) {
        assert_same_outputs("--reduce=none");
        assert_faults_replay(assert_same_faults(""));
        assert_real_runs_are_known();
    }
    json_decref(known.outputs);
}
END_TEST

START_TEST(the_seeds_give_right_programs_and_each_kind_of_wrong_one)
{
    int deadlocks = 0, races = 0, crashes = 0, right = 0, real = 0;

    for (int i = 0; i < SEEDS; i++) {
        invent(i);
        deadlocks += known.deadlocks;
        races += known.races;
        crashes += known.crashes;
        right += !known.deadlocks && !known.races && !known.crashes;
        real += i % THOROUGH_SHARE == 0 && !known.deadlocks && !known.interrupts;
        json_decref(known.outputs);
    }
    ck_assert_msg(deadlocks > 1 && races > 1 && crashes > 1 && right > 1 && real > 1,
                  "%d %d %d %d %d", deadlocks, races, crashes, right, real);
}
END_TEST

void add_tests(TCase *tests)
{
    char *range = getenv("LAB_SEEDS");
    const long first = range ? strtol(range, &range, 10) : 0;
    const long last = !range ? SEEDS - 1 : *range == '-' ? strtol(range + 1, NULL, 10) : first;

    tcase_add_loop_test(tests, the_lab_finds_just_what_a_naive_enumeration_does, (int)first,
                        (int)last + 1);
    if (!range)
        tcase_add_test(tests, the_seeds_give_right_programs_and_each_kind_of_wrong_one);
}
