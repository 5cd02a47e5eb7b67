/* Free runs of the classic problems. Each assertion is true of every schedule. */
#include "model/instance.h"
#include "problems/problem.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <ipclab/recursive-mutex.h>
#include <sys/resource.h>

#define QUICK " --pace=0 --timeout=60"

static const struct {
    const char *arguments, *measure;
    int value;
} sound[] = {
    {"race --solution=fetch-add --trials=50", "trials", 50},
    {"race --solution=await --trials=1", "trials", 1},

    {"producer-consumer", "delivered", 24},
    {"producer-consumer --solution=condvar --slots=1", "max-filled", 1},
    {"producer-consumer --solution=condvar-split --producers=3 --items=7", "delivered", 21},
    {"producer-consumer --solution=semaphores-single --producers=1 --consumers=1", "delivered", 12},
    {"producer-consumer --producers=1 --consumers=5 --items=2", "delivered", 2},
    {"producer-consumer --items=0", "produced", 0},
    {"producer-consumer --producers=0 --consumers=0", "produced", 0},

    {"philosophers", "meals", 20},
    {"philosophers --philosophers=2", "max-eating", 1},
    {"philosophers --philosophers=64 --rounds=1", "meals", 64},
    {"philosophers --solution=seats --philosophers=2", "meals", 8},
    {"philosophers --solution=global-lock", "max-eating", 1},
    {"philosophers --solution=two-at-table --philosophers=3", "meals", 12},
    {"philosophers --solution=tanenbaum --philosophers=2", "meals", 8},
    {"philosophers --solution=condvar --philosophers=2", "meals", 8},

    {"readers-writers", "reads", 32},
    {"readers-writers --readers=0", "writes", 16},
    {"readers-writers --writers=0", "reads", 32},
    {"readers-writers --solution=exclusive", "max-reading", 1},
    {"readers-writers --solution=lightswitch", "writes", 16},
    {"readers-writers --solution=condvar-flag", "writes", 16},
    {"readers-writers --solution=condvar-broadcast", "writes", 16},
    {"readers-writers --solution=writer-priority", "reads", 32},
    {"readers-writers --solution=pthread-rwlock", "writes", 16},
    {"readers-writers --solution=pthread-rwlock-writers", "reads", 32},

    {"recursive-mutex", "refused-unlocks", 0},
    {"recursive-mutex --solution=plain --depth=1", "entries", 15},
    {"recursive-mutex --solution=condvar --procs=1", "entries", 5},
    {"recursive-mutex --solution=condvar-checked --depth=3", "refused-unlocks", 0},
    {"recursive-mutex --solution=pthread --depth=100 --rounds=1", "max-depth", 100},
};

START_TEST(sizes_that_make_sense_work)
{
    const struct program *run = run_lab("%s --json" QUICK, sound[_i].arguments);

    assert_status(run, 0);
    ck_assert_int_eq(number_at(run->json, text_of("measures.%s", sound[_i].measure)),
                     sound[_i].value);
}

static const char *const senseless[][2] = {
    {"race --trials=0", "--trials=0"},
    {"producer-consumer --slots=0", "only through a slot"},
    {"producer-consumer --consumers=0", "nobody to take the items"},
    {"producer-consumer --items=-1", "--items=-1"},
    {"producer-consumer --producers=5 --items=1000000000", "too many items"},
    {"philosophers --philosophers=1", "a meal takes two forks"},
    {"philosophers --philosophers=65", "from 2 to 64"},
    {"readers-writers --readers=0 --writers=0", "nobody to run"},
    {"recursive-mutex --depth=0", "at least once"},
    {"recursive-mutex --procs=0", "--procs=0"},
};

START_TEST(sizes_that_make_no_sense_are_refused_with_the_cause)
{
    for (int check = 0; check <= 1; check++) {
        const struct program *lab = run_lab("%s%s", check ? "check " : "", senseless[_i][0]);

        assert_status(lab, 2);
        assert_contains(lab->err, senseless[_i][1]);
        ck_assert_str_eq(lab->out, "");
    }
}

START_TEST(consumers_share_the_items_as_evenly_as_they_divide)
{
    json_t *run =
        run_lab("producer-consumer --producers=2 --items=5 --consumers=4 --json" QUICK)->json;

    for (int consumer = 0; consumer < 4; consumer++)
        ck_assert_int_eq(number_at(run, text_of("charts.shares.consumer %d", consumer)),
                         consumer < 2 ? 3 : 2);
}

START_TEST(a_race_shows_the_outcomes_that_did_not_come)
{
    json_t *run = run_lab("race --solution=torn-write --trials=1 --json" QUICK)->json, *times;
    const char *outcome;
    long long trials = 0;

    ck_assert_uint_eq(json_object_size(json_at(run, "charts.outcomes")), 4);
    json_object_foreach(json_at(run, "charts.outcomes"), outcome, times)
        trials += json_integer_value(times);
    ck_assert_int_eq(trials, 1);
}

static const char *const lone_faults[][3] = {
    {"plain", "no-deadlock", "worker 0 waits for mutex, which it holds itself"},
    {"reduced-stale-owner", "unlock-by-owner", "worker 0 unlocks mutex, which nobody holds"},
};

START_TEST(one_process_is_enough_to_go_wrong)
{
    const char *const *fault = lone_faults[_i];
    const struct program *run =
        run_lab("recursive-mutex --solution=%s --procs=1 --json" QUICK, fault[0]);

    assert_status(run, 1);
    ck_assert_str_eq(text_at(run->json, text_of("violations.%s.explanation", fault[1])), fault[2]);
}

static const struct {
    const char *arguments, *in_story, *in_events;
} tellings[] = {
    {"race --solution=fetch-add --trials=1", "sees c = 0", "\"event\": \"outcome\", \"c\": 0}"},
    {"producer-consumer --producers=1 --items=1", "consumer 0 takes 1 from slot 1",
     "\"event\": \"write\", \"slot\": 1, \"item\": 1}"},
    {"philosophers --rounds=1", "philosopher 4 starts to eat",
     "\"index\": 4, \"event\": \"take-fork\", \"fork\": 0}"},
    {"readers-writers --rounds=1", "writer 1 has written",
     "\"role\": \"reader\", \"index\": 3, \"event\": \"enter\"}"},
    {"recursive-mutex --rounds=1", "worker 2 locks again, depth 2",
     "\"event\": \"unnest\", \"depth\": 1}"},
};

START_TEST(a_run_tells_its_story_and_keeps_its_events)
{
    const char *path = scratch_path("events");
    const struct program *run = run_lab("%s --events=%s" QUICK, tellings[_i].arguments, path);
    const char *events = read_file(path);

    assert_status(run, 0);
    assert_contains(run->out, tellings[_i].in_story);
    assert_contains(events, tellings[_i].in_events);
}

/* The most that any child of this test has used so far. */
static long memory_after(int items)
{
    const struct program *run = run_lab(
        "producer-consumer --producers=1 --consumers=1 --slots=1000 --items=%d --json" QUICK,
        items);
    struct rusage usage;

    assert_status(run, 0);
    ck_assert_int_eq(number_at(run->json, "measures.delivered"), items);
    ck_assert_int_eq(getrusage(RUSAGE_CHILDREN, &usage), 0);
    return usage.ru_maxrss;
}

START_TEST(many_more_items_take_little_more_memory)
{
    const long few = memory_after(2000), many = memory_after(200000);

    ck_assert_int_le(many, few + few / 2);
}

/* No round unlocks what it does not hold, so this calls the solutions directly. */
static const char *const wary[] = {"condvar-checked", "reduced"};

START_TEST(an_unlock_by_a_stranger_is_refused)
{
    extern const struct problem recursive_mutex_problem;
    const struct lab_solution *solution =
        problem_solution(&recursive_mutex_problem, wary[_i])->solution;
    const struct lab_recursive_mutex_solution *mutex = (const void *)solution;
    struct workload workload;
    struct instance instance;
    struct error error = {0};

    ck_assert(problem_plan(&recursive_mutex_problem, solution, (int[MAX_SIZES]){2, 1, 1}, false,
                           &workload, &error));
    ck_assert(instance_build(&instance, &workload, &error));
    mutex->lock(instance.objects.of_solution, 0);
    ck_assert_int_eq(mutex->unlock(instance.objects.of_solution, 1), EPERM);
    ck_assert_int_eq(mutex->unlock(instance.objects.of_solution, 0), 0);
    ck_assert_int_eq(mutex->unlock(instance.objects.of_solution, 0), EPERM);
    instance_close(&instance);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, sizes_that_make_sense_work, sound);
    add_table_test(tests, sizes_that_make_no_sense_are_refused_with_the_cause, senseless);
    tcase_add_test(tests, consumers_share_the_items_as_evenly_as_they_divide);
    tcase_add_test(tests, a_race_shows_the_outcomes_that_did_not_come);
    add_table_test(tests, one_process_is_enough_to_go_wrong, lone_faults);
    add_table_test(tests, a_run_tells_its_story_and_keeps_its_events, tellings);
    tcase_add_test(tests, many_more_items_take_little_more_memory);
    add_table_test(tests, an_unlock_by_a_stranger_is_refused, wary);
}
