/* Workers that are killed: from outside at random moments, and by --kill at each event. */
#include "base/child.h"
#include "base/clock.h"
#include "base/random.h"
#include "problems/problem.h"
#include "tests/soak/soak.h"
#include "tests/support/program.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

enum {
    MOST_MISSES = 200, /* in a row, where the victim had ended before the signal came */
    MOST_AT_ONCE = 64,
};

static int kill_count(void)
{
    return setting("LAB_SOAK_KILLS", 4);
}

/* The entry in `processes` of the one that was killed, other than by the lab; or NULL. */
static json_t *victim_of(const struct program *run)
{
    json_t *processes = json_at(run->json, "processes");

    for (size_t i = 0; i < json_array_size(processes); i++) {
        json_t *process = json_array_get(processes, i);

        if (json_object_get(process, "signal") && !json_object_get(process, "stopped"))
            return process;
    }
    return NULL;
}

/* The pid in an event's line, or 0 if the line is not all there yet. */
static pid_t pid_in(const char *line)
{
    const char *field = strstr(line, "\"pid\": ");

    return field && strchr(line, '\n') ? (pid_t)strtol(field + strlen("\"pid\": "), NULL, 10) : 0;
}

/* Wait for so many events, and give the worker of the last. It is 0 if the run ends first. */
static pid_t await_event(const struct program *run, const char *path, int number)
{
    FILE *events = fopen(path, "re");
    char line[512];
    pid_t pid = 0;

    ck_assert_ptr_nonnull(events);
    while (number > 0 && process_state(run->pid) != 'Z') {
        const long start = ftell(events);

        if (fgets(line, sizeof line, events) && (pid = pid_in(line))) {
            number--;
            continue;
        }
        ck_assert_int_eq(fseek(events, start, SEEK_SET), 0);
        clock_sleep(MILLISECOND / 2);
    }
    ck_assert_int_eq(fclose(events), 0);
    return number == 0 ? pid : 0;
}

static const char *last_event_of(const char *path, pid_t pid)
{
    FILE *events = fopen(path, "re");
    char line[512], name[32] = "";

    ck_assert_ptr_nonnull(events);
    while (fgets(line, sizeof line, events))
        if (pid_in(line) == pid)
            (void)sscanf(strstr(line, "\"event\": "), "\"event\": \"%31[^\"]", name);
    ck_assert_int_eq(fclose(events), 0);
    return text_of("%s", name);
}

/* Kill the worker of one of the first `events` events, a moment after it. Where the signal comes
 * too late, the run must be ok, and is tried again. */
static struct program *kill_at_random(const char *words, int events, int seed)
{
    const char *path = scratch_path("events");
    uint64_t random = (uint64_t)seed;

    for (int misses = 0; misses < MOST_MISSES; misses++) {
        write_file(path, "", 0);

        struct program *run =
            start_lab("%s --seed=%d --timeout=60 --json --events=%s", words, seed, path);
        const pid_t pid = await_event(run, path, random_between(&random, 1, events));

        clock_sleep(random_between(&random, 0, 2000) * MICROSECOND);
        if (pid > 0 && getpgid(pid) == run->pid)
            (void)kill(pid, SIGKILL); /* fails if it has just been reaped */
        finish_program(run);
        if (victim_of(run)) {
            ck_assert_int_eq(number_at(victim_of(run), "pid"), pid);
            printf("tally 1 kills in %s after %s\n", text_at(run->json, "solution"),
                   last_event_of(path, pid));
            return run;
        }
        assert_status(run, 0);
    }
    ck_abort_msg("%s: no kill landed", words);
}

/* At full speed a kill may fall inside any call. With delays, most fall on a sleeping waiter or on
 * the holder. */
START_TEST(the_robust_mutex_survives_any_kill)
{
    static const char *const paces[] = {"--pace=0 --rounds=2000", "--pace=0 --jitter --rounds=300",
                                        "--pace=0.005 --rounds=20"};

    for (int seed = first_case(); seed <= kill_count(); seed = next_case(seed)) {
        const struct program *run = kill_at_random(
            text_of("mutex --solution=pthread-robust --procs=4 %s", paces[seed % 3]), 100, seed);

        assert_status(run, 0);
        ck_assert_str_eq(text_at(run->json, "properties.mutual-exclusion"), "held");
        ck_assert_int_eq(number_at(run->json, "measures.lost-updates"), 0);
        for (size_t i = 0; i < json_array_size(json_at(run->json, "processes")); i++) {
            json_t *process = json_array_get(json_at(run->json, "processes"), i);

            ck_assert(process == victim_of(run) || number_at(process, "exit") == 0);
        }
    }
}

START_TEST(a_kill_in_the_barber_shop_ends_the_run_as_failed)
{
    static const char *const solutions[] = {"display", "condvar"};

    for (int seed = first_case(); seed <= kill_count(); seed = next_case(seed)) {
        const struct program *run = kill_at_random(
            text_of("barber --solution=%s --barbers=2 --chairs=8 --customers=12 --pace=0.02",
                    solutions[seed / 2 % 2]),
            60, seed);

        assert_status(run, 4);
        ck_assert_str_eq(text_at(run->json, "verdict"), "failed");
    }
}

/* The first worker of each role, at each event that it may have. The runs go side by side. */
static size_t start_runs_with_kills(const struct problem *problem,
                                    struct program *runs[MOST_AT_ONCE])
{
    const struct lab_solution *solution =
        problem_solution(problem, problem->default_solution)->solution;
    struct workload workload;
    struct error error = {0};
    int sizes[MAX_SIZES];
    size_t count = 0;

    for (size_t i = 0; i < MAX_SIZES; i++)
        sizes[i] = UNSET;
    ck_assert(problem_plan(problem, solution, sizes, false, &workload, &error));
    for (const struct role *role = workload.roles; role < workload.roles + workload.role_count;
         role++) {
        for (size_t type = 0; type < workload.event_count && role->count > 0; type++) {
            const struct event_type *event = &workload.events[type];

            if (event->unlisted || !role_has_event(role, event))
                continue;
            ck_assert_uint_lt(count, MOST_AT_ONCE);
            runs[count++] = start_lab("%s --pace=0 --timeout=60 --json --kill=%s:0@%s",
                                      problem->name, role->name, event->name);
        }
    }
    return count;
}

START_TEST(kill_works_in_every_problem)
{
    struct program *runs[MOST_AT_ONCE];
    const size_t count = start_runs_with_kills(problems[_i], runs);
    int deaths = 0;

    for (size_t i = 0; i < count; i++) {
        finish_program(runs[i]);

        json_t *victim = victim_of(runs[i]); /* none, if it never had that event */
        assert_status(runs[i], victim ? 4 : 0);
        if (victim) {
            ck_assert_int_eq(number_at(victim, "index"), 0);
            ck_assert_int_eq(number_at(victim, "signal"), SIGKILL);
            deaths++;
        }
    }
    ck_assert_int_gt(deaths, 0);
    printf("tally %d deaths by --kill\n", deaths);
}

void add_tests(TCase *tests)
{
    int problem_count = 0;

    while (problems[problem_count])
        problem_count++;
    allow_time(tests, kill_count());
    tcase_add_test(tests, the_robust_mutex_survives_any_kill);
    tcase_add_test(tests, a_kill_in_the_barber_shop_ends_the_run_as_failed);
    if (first_case() == 1)
        tcase_add_loop_test(tests, kill_works_in_every_problem, 0, problem_count);
}
