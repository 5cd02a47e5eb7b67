/* What `check` says of the classic problems. Each row lists all that is violated: the rest holds.
 */
#include "tests/support/program.h"
#include "tests/support/suite.h"

struct row {
    const char *arguments;
    const char *violated; /* in the problem's order */
};

#define BUFFER(solution, producers, consumers, slots, items)                                       \
    "producer-consumer --solution=" solution " --producers=" #producers " --consumers=" #consumers \
    " --slots=" #slots " --items=" #items
#define TABLE(solution, seats) "philosophers --solution=" solution " --philosophers=" #seats
#define ROOM(solution, readers, writers)                                                           \
    "readers-writers --solution=" solution " --readers=" #readers " --writers=" #writers
#define NESTING(solution, procs, depth, rounds)                                                    \
    "recursive-mutex --solution=" solution " --procs=" #procs " --depth=" #depth                   \
    " --rounds=" #rounds

#define FIFO " --queues=fifo"
#define SPURIOUS " --spurious"

#define CORRUPT "no-overwrite no-empty-read exactly-once"
#define BOTH_STARVE "no-reader-starvation no-writer-starvation"

/* Model-labelled, from what SPIN says of independent models of these solutions. */
static const struct row from_spin[] = {
    {BUFFER("unsynchronized", 1, 1, 1, 3), CORRUPT},
    {BUFFER("busy-wait", 1, 1, 1, 3), ""},
    {BUFFER("semaphores-single", 1, 1, 1, 3), ""},
    {BUFFER("semaphores-single", 2, 2, 2, 2), CORRUPT},
    {BUFFER("semaphores", 2, 2, 2, 2), ""},
    {BUFFER("condvar-if", 1, 1, 1, 3), ""},
    {BUFFER("condvar-if", 1, 1, 1, 3) SPURIOUS, CORRUPT},
    {BUFFER("condvar-if", 2, 2, 2, 2), CORRUPT " no-deadlock progress"},
    {BUFFER("condvar-late-signal", 1, 1, 1, 3), "no-deadlock progress"},
    {BUFFER("condvar-late-signal", 1, 1, 1, 3) SPURIOUS, CORRUPT " no-deadlock progress"},
    {BUFFER("condvar-split-if", 1, 1, 1, 3), ""},
    {BUFFER("condvar-split-if", 1, 1, 1, 3) SPURIOUS, CORRUPT},
    {BUFFER("condvar-split", 1, 1, 1, 3) SPURIOUS, ""},
    {BUFFER("condvar", 2, 2, 2, 2) SPURIOUS, ""},

    {TABLE("naive", 4), "no-deadlock no-starvation progress"},
    {TABLE("seats", 4), "no-starvation"},
    {TABLE("seats", 4) FIFO, ""},
    {TABLE("global-lock", 4) FIFO, "meals-can-overlap"},
    {TABLE("two-at-table", 4) FIFO, ""},
    {TABLE("asymmetric", 4), "no-starvation"},
    {TABLE("asymmetric", 4) FIFO, ""},
    {TABLE("tanenbaum", 4) FIFO, "no-starvation"},

    {ROOM("exclusive", 2, 1) FIFO, "readers-can-overlap"},
    {ROOM("lightswitch", 2, 1) FIFO, "no-writer-starvation"},
    {ROOM("mutex-handoff", 2, 1) FIFO, "unlock-by-owner no-writer-starvation"},
    {ROOM("condvar-flag", 2, 1) FIFO, "no-writer-starvation"},
    {ROOM("condvar-broadcast", 2, 1) FIFO, BOTH_STARVE},
    {ROOM("writer-priority", 2, 1) FIFO, "no-reader-starvation"},
    {ROOM("turnstile", 2, 1), BOTH_STARVE},
    {ROOM("turnstile", 2, 1) FIFO, ""},

    {NESTING("plain", 2, 2, 2), "no-deadlock progress refuses-strangers"},
    {NESTING("condvar", 2, 2, 2) SPURIOUS, "refuses-strangers"},
    {NESTING("reduced-stale-owner", 2, 2, 2),
     "mutual-exclusion no-deadlock unlock-by-owner progress refuses-strangers"},
    {NESTING("reduced", 2, 2, 2), ""},
};

/* Model-labelled, by reasoning about the code: the sizes at which a verdict turns. */
static const struct row reasoned[] = {
    /* With a second slot, count++ can overlap count--. */
    {BUFFER("busy-wait", 1, 1, 2, 2), "no-deadlock progress"},
    {BUFFER("busy-wait", 1, 1, 2, 5), CORRUPT " no-deadlock progress"},
    /* One slot has one token, which is as good as a lock. */
    {BUFFER("semaphores-single", 2, 2, 1, 1), ""},
    {BUFFER("semaphores-single", 2, 1, 2, 1), CORRUPT},
    /* With two slots, the late signal does come. */
    {BUFFER("condvar-late-signal", 1, 1, 2, 5), ""},
    /* A second consumer can steal the item for which the first was woken. */
    {BUFFER("condvar-split-if", 1, 2, 1, 2), "no-empty-read exactly-once"},
    {BUFFER("condvar-split", 1, 2, 2, 3), ""},
    {BUFFER("condvar", 1, 3, 1, 2), ""},

    {TABLE("naive", 2), "no-deadlock no-starvation progress"},
    {TABLE("two-at-table", 2) FIFO, "no-deadlock no-starvation progress"},
    {TABLE("seats", 2) FIFO, ""},
    {TABLE("asymmetric", 2) FIFO, ""},
    {TABLE("asymmetric", 5) FIFO, ""},
    /* Of three, no two can eat together, so the meals go round. */
    {TABLE("tanenbaum", 3) FIFO, ""},
    {TABLE("condvar", 3), "no-starvation"},
    {TABLE("condvar", 3) FIFO, ""},

    /* A lone reader is always the last one out, and is also the one who locked. */
    {ROOM("lightswitch", 1, 2) FIFO, ""},
    {ROOM("mutex-handoff", 1, 2) FIFO, ""},
    {ROOM("mutex-handoff", 2, 0) FIFO, "unlock-by-owner"},
    {ROOM("exclusive", 1, 1) FIFO, ""},
    /* A woken writer queues for the mutex again, behind a newcomer. */
    {ROOM("condvar-flag", 1, 1) FIFO, "no-writer-starvation"},
    {ROOM("writer-priority", 0, 2) FIFO, "no-writer-starvation"},
    {ROOM("turnstile", 2, 2) FIFO, ""},
    /* It takes two of the favoured class to keep the other out. */
    {ROOM("pthread-rwlock", 2, 1) FIFO, "no-writer-starvation"},
    {ROOM("pthread-rwlock", 1, 2) FIFO, ""},
    {ROOM("pthread-rwlock-writers", 2, 1) FIFO, ""},
    {ROOM("pthread-rwlock-writers", 1, 2) FIFO, "no-reader-starvation"},
    {ROOM("pthread-rwlock-writers", 2, 1), "no-reader-starvation"},

    {NESTING("plain", 2, 1, 2), "refuses-strangers"},
    {NESTING("plain", 1, 2, 1), "no-deadlock progress refuses-strangers"},
    /* An owner can be stale only in its second round. */
    {NESTING("reduced-stale-owner", 3, 2, 1), ""},
    {NESTING("reduced-stale-owner", 1, 2, 2), "unlock-by-owner"},
    {NESTING("condvar-checked", 3, 2, 1) SPURIOUS, ""},
    {NESTING("reduced", 3, 3, 2), ""},
    {"recursive-mutex --solution=pthread --depth=100", ""},
};

static const char *violated_in(json_t *report)
{
    const char *names = "", *name;
    json_t *verdict;

    ck_assert_uint_gt(json_object_size(json_at(report, "properties")), 0);
    json_object_foreach(json_at(report, "properties"), name, verdict) {
        if (strcmp(json_string_value(verdict), "violated") == 0)
            names = text_of("%s%s%s", names, *names ? " " : "", name);
        else
            ck_assert_str_eq(json_string_value(verdict), "holds");
    }
    return names;
}

static json_t *assert_verdicts(const char *arguments, const char *violated)
{
    const struct program *check = run_lab("check %s --json", arguments);

    ck_assert_msg(check->json, "%s: %s", arguments, check->err);

    const char *found = violated_in(check->json);
    ck_assert_msg(strcmp(found, violated) == 0, "%s violates \"%s\"", arguments, found);
    return check->json;
}

START_TEST(verdicts_agree_with_spin)
{
    assert_verdicts(from_spin[_i].arguments, from_spin[_i].violated);
}

START_TEST(verdicts_turn_where_they_should)
{
    assert_verdicts(reasoned[_i].arguments, reasoned[_i].violated);
}

static const struct {
    const char *arguments;
    int most;
} diners[] = {
    {TABLE("global-lock", 6), 1}, {TABLE("two-at-table", 6), 2}, {TABLE("asymmetric", 6), 3},
    {TABLE("asymmetric", 5), 2},  {TABLE("asymmetric", 3), 1},
};

START_TEST(check_counts_how_many_can_eat_at_once)
{
    json_t *check = run_lab("check %s --json", diners[_i].arguments)->json;

    ck_assert_int_eq(number_at(check, "measures.max-eating"), diners[_i].most);
}

static const struct {
    const char *name, *violated, *outcomes;
} races[] = {
    {"assign-then-read", "atomic", "reports 0 and 0; reports 0 and 1; reports 1 and 1; "},
    {"increment", "atomic", "c = -1; c = 0; c = 1; "},
    {"fetch-add", "", "c = 0; "},
    {"at-most-once", "", "x = 1, y = 5; x = 6, y = 5; "},
    {"two-references", "atomic", "x = 1, y = 1; x = 1, y = 2; x = 2, y = 1; "},
    {"torn-write", "atomic", "x = 0x11; x = 0x12; x = 0x21; x = 0x22; "},
    {"await-spin", "atomic", "z = 0; z = 1; z = 2; "},
    {"await", "", "z = 1; z = 2; "},
};

START_TEST(a_race_has_just_these_outcomes)
{
    json_t *check =
        assert_verdicts(text_of("race --solution=%s", races[_i].name), races[_i].violated);
    const char *outcomes = "";

    for (size_t i = 0; i < json_array_size(json_at(check, "outcomes")); i++)
        outcomes = text_of("%s%s; ", outcomes, text_at(check, text_of("outcomes.%zu", i)));
    ck_assert_str_eq(outcomes, races[_i].outcomes);
}

static const char *own(const char *file)
{
    return source_path(text_of("tests/problems/solutions/%s", file));
}

/* Faults that no built-in solution has. */
static const struct {
    const char *file, *arguments, *property, *explanation, *also;
} faults[] = {
    {"row-of-forks.c", "philosophers", "neighbour-exclusion", "philosopher 3", ""},
    {"readers-pass-by.c", "readers-writers --readers=1 --writers=1", "writer-exclusion",
     "writer 0 starts to write while reader 0 is reading", ""},
    {"writers-together.c", "readers-writers --readers=1", "writer-exclusion", "is writing", ""},
    {"early-release.c", "recursive-mutex", "mutual-exclusion", "is inside", " refuses-strangers"},
};

START_TEST(a_fault_is_found_and_happens_on_real_processes)
{
    const char *property = faults[_i].property, *replay = "";
    json_t *check = assert_verdicts(
        text_of("%s --solution=%s --rounds=1", faults[_i].arguments, own(faults[_i].file)),
        text_of("%s%s", property, faults[_i].also));
    json_t *example = json_at(check, text_of("counterexamples.%s", property));

    assert_contains(text_at(example, "explanation"), faults[_i].explanation);
    for (size_t i = 0; i < json_array_size(json_at(example, "replay")); i++)
        replay = text_of("%s%s ", replay, text_at(example, text_of("replay.%zu", i)));

    const struct program *run = run_lab("%s--json", replay);
    assert_status(run, 1);
    ck_assert_str_eq(text_at(run->json, text_of("properties.%s", property)), "violated");
}

START_TEST(a_buffer_need_not_be_a_ring)
{
    assert_verdicts(text_of(BUFFER("%s", 2, 1, 2, 2), own("stack.c")), "");
}

/* One item passes through, and then the producer fills the slot and waits for room. */
START_TEST(a_semaphore_that_only_others_post_has_no_holder)
{
    const struct program *run = run_lab(
        BUFFER("%s", 1, 1, 1, 3) " --schedule=v1:0x8,1x8,0x9,1 --json", own("lock-first.c"));

    assert_status(run, 1);
    ck_assert_str_eq(text_at(run->json, "stuck.0.text"), "waits in sem_wait(empty)");
    ck_assert_str_eq(text_at(run->json, "stuck.1.text"),
                     "waits in sem_wait(lock), held by producer 0");
}

START_TEST(a_count_that_grows_by_a_rare_schedule_bounds_the_rounds)
{
    json_t *check = run_lab("check recursive-mutex --solution=reduced-stale-owner --procs=%d "
                            "--depth=1 --max-states=3000000 --json",
                            _i)
                        ->json;

    ck_assert_str_eq(text_at(check, "properties.no-deadlock"), "violated");
    ck_assert_int_ge(number_at(check, "bounds.rounds"), 2);
}

static const char *const stories[][2] = {
    {TABLE("naive", 3), "philosopher 0 waits in sem_wait(fork[1]), held by philosopher 1"},
    {TABLE("naive", 3), "Each waits for the next, in a cycle"},
    {TABLE("tanenbaum", 4) FIFO " --require=no-starvation", "from here on it repeats for ever"},
    {BUFFER("condvar-if", 1, 1, 1, 1) SPURIOUS, "cond_wait(data, mutex) wakes spuriously"},
    {ROOM("exclusive", 2, 0) FIFO, "breaks readers-can-overlap, which asks that some schedule"},
    {ROOM("mutex-handoff", 2, 0) FIFO, "unlocks data, which reader"},
    {NESTING("plain", 1, 2, 1), "waits for mutex, which it holds itself"},
};

START_TEST(check_tells_what_goes_wrong)
{
    const struct program *check = run_lab("check %s", stories[_i][0]);

    assert_contains(check->out, stories[_i][1]);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, verdicts_agree_with_spin, from_spin);
    add_table_test(tests, verdicts_turn_where_they_should, reasoned);
    add_table_test(tests, check_counts_how_many_can_eat_at_once, diners);
    add_table_test(tests, a_race_has_just_these_outcomes, races);
    add_table_test(tests, a_fault_is_found_and_happens_on_real_processes, faults);
    tcase_add_test(tests, a_buffer_need_not_be_a_ring);
    tcase_add_test(tests, a_semaphore_that_only_others_post_has_no_holder);
    tcase_add_loop_test(tests, a_count_that_grows_by_a_rare_schedule_bounds_the_rounds, 2, 4);
    add_table_test(tests, check_tells_what_goes_wrong, stories);
}
