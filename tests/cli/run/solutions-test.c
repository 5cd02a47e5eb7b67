/* The mutex and barber solutions, running free. A wrong one may be lucky, so it is held only to
 * what it does not claim to break. */
#include "base/clock.h"
#include "problems/mutex/bench/trial.h"
#include "problems/mutex/mutex.h"
#include "tests/procs/rig.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <sched.h>

enum {
    CORES = 2,
    CROWD = 5,
    ROUNDS = 10,
};

static const struct lab_solution *solution_at(int row)
{
    size_t count;

    return registrations(&count)[row].solution;
}

static bool breaks(const struct lab_solution *solution, const char *property)
{
    for (size_t i = 0; i < COUNT_OF(solution->breaks) && solution->breaks[i]; i++)
        if (strncmp(solution->breaks[i], property, strlen(property)) == 0)
            return true;
    return false;
}

/* However big the machine, there are then more processes than cores. */
static void keep_to_cores(int most)
{
    cpu_set_t cores;

    ck_assert_int_eq(sched_getaffinity(0, sizeof cores, &cores), 0);
    for (size_t core = 0; CPU_COUNT(&cores) > most; core++)
        CPU_CLR(core, &cores);
    ck_assert_int_eq(sched_setaffinity(0, sizeof cores, &cores), 0);
}

static void assert_all_went_home(const struct program *run)
{
    json_t *process;
    size_t i;

    json_array_foreach(json_at(run->json, "processes"), i, process) {
        ck_assert_msg(json_at(process, "exit") && number_at(process, "exit") == 0, "%.1500s",
                      run->out);
    }
}

static void assert_breaks_only_what_it_says(const struct program *run,
                                            const struct lab_solution *solution)
{
    const char *property;
    json_t *violation;

    json_object_foreach(json_at(run->json, "violations"), property, violation) {
        ck_assert_msg(breaks(solution, property), "%s: %s", solution->name,
                      text_at(violation, "explanation"));
    }
}

static void assert_lock_works(const struct program *run, int rounds)
{
    assert_status(run, 0);
    assert_all_went_home(run);
    ck_assert_int_eq(number_at(run->json, "measures.entries"),
                     number_at(run->json, "options.procs") * rounds);
    ck_assert_int_eq(number_at(run->json, "measures.lost-updates"), 0);
    if (strcmp(text_at(run->json, "solution"), "priority-bakery-naive") == 0) /* safe, but unfair */
        (void)json_object_del(json_at(run->json, "violations"), "priority-respected");
    ck_assert_uint_eq(json_object_size(json_at(run->json, "violations")), 0);
}

START_TEST(a_correct_lock_finishes_with_more_processes_than_cores)
{
    const struct lab_solution *lock = solution_at(_i);

    keep_to_cores(lock->sizes ? 1 : CORES);
    assert_lock_works(run_lab("mutex --solution=%s %s --rounds=%d --pace=0 --jitter --json",
                              lock->name, lock->sizes ? "" : text_of("--procs=%d", CROWD), ROUNDS),
                      ROUNDS);
}

/* Those that keep a bit or a node for each process, and the judge's own bits. */
static const char *const widest[] = {"black-white-local-spin", "tournament", "clh", "futex-bakery"};

START_TEST(a_lock_takes_the_most_processes)
{
    assert_lock_works(run_lab("mutex --solution=%s --procs=%d --rounds=2 --pace=0 --json",
                              widest[_i], LAB_MAX_PROCS),
                      2);
}

START_TEST(a_spinner_that_never_yields_still_finishes)
{
    keep_to_cores(1);
    assert_lock_works(run_lab("mutex --procs=3 --rounds=3 --pace=0.01 --wait=spin --json"), 3);
}

static atomic_bool *door_open;

static void wait_at_the_door(int me)
{
    (void)me;
    while (!atomic_load(door_open))
        clock_sleep(MILLISECOND);
}

START_TEST(two_inside_at_once_lose_an_update)
{
    door_open = share(sizeof *door_open);
    rig_start(wait_at_the_door, 2, PATIENT);
    while (run.observer.event_count < 2)
        rig_watch(1);
    run_set_pace(&run, 1e6); /* keeps both inside, between their read and their write */
    atomic_store(door_open, true);
    for (int worker = 0; worker < 2; worker++)
        while (run_moment(&run).doings[worker].activity != ACTIVITY_WORKING)
            rig_watch(1);
    run_set_pace(&run, 0);
    ck_assert_int_eq(rig_finish(), ENDING_FINISHED);
    ck_assert_uint_eq(run.observer.broken, PROPERTY_BIT(MUTEX_EXCLUSION));

    struct tally tally;
    struct sheet sheet = {0};
    ck_assert(problem_open_tally(&mutex_problem, &tally, &rig_workload, &run.observer, &run.error));
    tally.plain = run.instance.plain.base;
    mutex_problem.report(&tally, &sheet);
    ck_assert_str_eq(sheet.measures[1].name, "lost-updates");
    ck_assert(sheet.measures[1].value == 1);
    sheet_free(&sheet);
    tally_close(&tally);
}

static const char *const shops[] = {"--pace=0 --jitter", "--pace=0.01 --chairs=1",
                                    "--pace=0 --customers=0"};

START_TEST(a_shop_deals_with_everyone_and_its_barbers_go_home)
{
    const struct lab_solution *shop = solution_at(_i);

    for (size_t i = 0; i < COUNT_OF(shops); i++) {
        const struct program *run =
            run_lab("barber --solution=%s --customers=10 %s --json", shop->name, shops[i]);

        assert_breaks_only_what_it_says(run, shop);
        if (breaks(shop, "no-early-leave"))
            continue; /* the last customer may then close the shop on a cut */
        assert_all_went_home(run);
        ck_assert_int_eq(number_at(run->json, "measures.served") +
                             number_at(run->json, "measures.turned-away"),
                         number_at(run->json, "options.customers"));
    }
}

START_TEST(with_no_chairs_only_the_monitor_serves_anyone)
{
    const struct program *run =
        run_lab("barber --solution=%s --chairs=0 --customers=3 --pace=0 --json",
                _i ? "condvar" : "display");

    assert_status(run, 0);
    ck_assert_int_eq(number_at(run->json, "measures.served"), _i ? 3 : 0);
}

void add_tests(TCase *tests)
{
    size_t count;
    const struct registration *all = registrations(&count);

    for (int i = 0; i < (int)count; i++) {
        if (strcmp(all[i].problem, "barber") == 0)
            tcase_add_loop_test(tests, a_shop_deals_with_everyone_and_its_barbers_go_home, i,
                                i + 1);
        if (strcmp(all[i].problem, "mutex") == 0 && !breaks(all[i].solution, "mutual-exclusion") &&
            !breaks(all[i].solution, "progress"))
            tcase_add_loop_test(tests, a_correct_lock_finishes_with_more_processes_than_cores, i,
                                i + 1);
    }
    add_table_test(tests, a_lock_takes_the_most_processes, widest);
    tcase_add_test(tests, two_inside_at_once_lose_an_update);
    tcase_add_test(tests, a_spinner_that_never_yields_still_finishes);
    tcase_add_loop_test(tests, with_no_chairs_only_the_monitor_serves_anyone, 0, 2);
}
