/* Schedules as text, and forced on real processes. */
#include "base/random.h"
#include "model/schedule.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <stdlib.h>

/* Users keep such commands in their notes and slides, so these must work in every release. Between
 * them they have every kind of move in format v1. Add rows; never change one. */
static const struct {
    const char *property, *command;
} stored[] = {
    {"mutual-exclusion", "mutex --solution=hyman --procs=2 --schedule=v1:0,1x4,0x2,1x2"},
    {"no-starvation", "mutex --solution=hyman --procs=2 --require=no-starvation "
                      "--schedule=v1:1x3,loop,0x4,1,0"},
    {"progress", "mutex --solution=interest-backoff --procs=2 --schedule=v1:0x2,1x2,loop,0x3,1x3"},
    {"progress", "mutex --solution=dekker --procs=2 --memory=tso "
                 "--schedule=v1:0x8,1x3,f0,1x3,f1,0x3,f1,f0x4,f1,loop,0"},
    {"no-starvation", "mutex --solution=adaptive --procs=2 --require=no-starvation "
                      "--schedule=v1:0x2,1x2,loop,0x4,1y,1"},
    {"fifo", "mutex --solution=bakery --procs=2 --rounds=2 --memory=tso --require=fifo "
             "--schedule=v1:0x5,1x7"},
    {"atomic", "race --solution=increment --schedule=v1:0,1,0x2,1x3"},
    {"no-empty-read", "producer-consumer --solution=condvar-if --producers=1 --consumers=1 "
                      "--slots=1 --items=3 --spurious --schedule=v1:1x3,s1,1x5"},
    {"no-deadlock", "producer-consumer --solution=condvar-if --producers=2 --consumers=2 --slots=2 "
                    "--items=2 --schedule=v1:0x11,2x13,3x3,0x9,0w2,0,1x10,2x10,1x10"},
    {"no-early-leave", "barber --solution=display-no-seat-lock --barbers=2 --chairs=1 "
                       "--customers=4 --schedule=v1:0x3,2x7,0x6,3x8"},
    {"no-deadlock", "philosophers --solution=naive --philosophers=4 --schedule=v1:0x2,1x2,2x2,3x2"},
    {"no-starvation", "philosophers --solution=tanenbaum --philosophers=5 --queues=fifo "
                      "--require=no-starvation --schedule=v1:0x9,1x7,loop,0x2,2x9,0x16,2x8"},
    {"unlock-by-owner", "readers-writers --solution=mutex-handoff --readers=2 --writers=2 "
                        "--schedule=v1:0x8,1x6,0x5,1x6"},
    {"no-deadlock", "recursive-mutex --solution=plain --procs=2 --depth=2 --schedule=v1:0x2"},
};

START_TEST(a_stored_schedule_still_shows_its_fault)
{
    struct program *run = run_lab("%s --json", stored[_i].command);

    assert_status(run, 1);
    ck_assert_str_eq(text_at(run->json, text_of("properties.%s", stored[_i].property)), "violated");
}

START_TEST(the_same_solution_passes_on_a_harmless_schedule)
{
    struct program *run = run_lab("mutex --solution=hyman --schedule=v1:0x5,1x7 --json");

    assert_status(run, 0);
    ck_assert_int_eq(number_at(run->json, "measures.entries"), 2);
}

START_TEST(a_loop_comes_back_with_the_victim_waiting)
{
    assert_contains(run_lab("%s", stored[1].command)->out,
                    "came back to the same state, with worker 1 still waiting");
}

START_TEST(a_replay_under_tso_shows_stores_held_back_and_flushed)
{
    const char *story = run_lab("%s", stored[3].command)->out;

    assert_contains(story, "want[0] := 1 (held back)");
    assert_contains(story, "want[0] := 1 (flushed)");
}

static const struct {
    const char *schedule, *complaint;
} bad[] = {
    {"0,1", "'v1:'"},
    {"v2:0", "'v1:'"},
    {"v1:0,,1", "step 2"},
    {"v1:0x0", "step 1"},
    {"v1:1,0x99999999999", "step 2"},
    {"v1:0,1,5", "step 3"},
    {"v1:0x3,f0", "step 4"},
    {"v1:0,s0", "step 2"},
    {"v1:0w1", "step 1"},
    {"v1:0,loop,0", "not back in the state"},
    {"v1:loop,0,loop", "step 2"},
};

START_TEST(a_bad_schedule_is_refused_at_its_step)
{
    struct program *run = run_lab("mutex --solution=hyman --schedule=%s", bad[_i].schedule);

    assert_status(run, 2);
    assert_contains(run->err, bad[_i].complaint);
}

static struct move random_move(uint64_t *seed)
{
    struct move move = {.kind = (enum move_kind)random_between(seed, MOVE_STEP, MOVE_SPURIOUS)};

    move.worker = random_between(seed, 0, MAX_SCHEDULED_WORKERS - 1);
    if (move.kind == MOVE_STEP)
        move.choice = (enum choice)random_between(seed, CHOICE_NONE, CHOICE_NO);
    if (move.choice == CHOICE_WAKE)
        move.wakes = (worker_set)random_next(seed) | 1;
    return move;
}

START_TEST(a_schedule_survives_being_written_and_pasted)
{
    for (uint64_t seed = 0, state = 0; seed < 500; state = ++seed) {
        struct schedule before = {0}, after;
        struct error error = {0};
        struct move move = {0};

        for (int left = random_between(&state, 0, 20); left > 0; left--) {
            move = random_next(&state) % 2 ? random_move(&state) : move;
            ck_assert(schedule_add(&before, move, &error));
        }
        before.loops = seed % 2;
        before.loop_start = before.loops ? (size_t)random_between(&state, 0, (int)before.count) : 0;

        char *text = schedule_format(&before, &error);
        ck_assert_uint_eq(strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789,:"), strlen(text));
        ck_assert_msg(schedule_parse(&after, text, &error), "%s: %s", text, error.message);
        ck_assert(after.count == before.count && after.loops == before.loops &&
                  after.loop_start == before.loop_start);
        for (size_t i = 0; i < before.count; i++)
            ck_assert_msg(moves_equal(&before.moves[i], &after.moves[i]), "%s", text);
        free(text);
        schedule_free(&before);
        schedule_free(&after);
    }
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_stored_schedule_still_shows_its_fault, stored);
    tcase_add_test(tests, the_same_solution_passes_on_a_harmless_schedule);
    tcase_add_test(tests, a_loop_comes_back_with_the_victim_waiting);
    tcase_add_test(tests, a_replay_under_tso_shows_stores_held_back_and_flushed);
    add_table_test(tests, a_bad_schedule_is_refused_at_its_step, bad);
    tcase_add_test(tests, a_schedule_survives_being_written_and_pasted);
}
