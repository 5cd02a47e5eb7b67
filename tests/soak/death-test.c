/* What a run says of a worker that --kill has killed, and what the survivors make of it. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

/* The others never run out of rounds or items, so they must come to want what the victim has. */
#define MANY "1000000"

static const struct {
    const char *words;
    const char *victim, *held; /* in the sentence on the death */
    const char *stuck;         /* in the sentence on each who is stuck */
    size_t stuck_count;
} deaths[] = {
    {"mutex --solution=pthread --procs=3 --rounds=" MANY " --kill=worker:1@enter", "worker 1",
     "it held mutex", "held by worker 1 (ended)", 2},
    {"mutex --solution=ticket --procs=3 --rounds=" MANY " --kill=worker:0@leave", "worker 0",
     "it held the lock", "spins on load(serving)", 2},
    {"mutex --solution=interest-backoff --procs=2 --rounds=" MANY " --kill=worker:0@enter",
     "worker 0", "it held the lock", "spins on", 1},
    {"barber --barbers=2 --chairs=6 --customers=6 --solution=condvar --kill=customer:0@arrive",
     "customer 0", "while it was trying", "waits in cond_wait", 2},
    {"barber --solution=single --customers=1 --kill=barber:0@cut-start", "barber 0", "'cut-start'",
     "waits in sem_wait(done", 1},
    {"philosophers --philosophers=2 --rounds=" MANY " --kill=philosopher:0@enter", "philosopher 0",
     "it held fork[0], fork[1]", "held by philosopher 0 (ended)", 1},
    /* Those across the table go on eating, so they are not stuck, though they often wait. */
    {"philosophers --solution=tanenbaum --philosophers=5 --rounds=1000000000 "
     "--kill=philosopher:0@enter",
     "philosopher 0", "it held its forks", "waits in sem_wait(own[", 2},
    {"producer-consumer --solution=condvar --producers=1 --consumers=1 --items=100 "
     "--kill=consumer:0@read",
     "consumer 0", "it held mutex", "waits in", 1},
    {"readers-writers --solution=pthread-rwlock-writers --readers=1 --writers=1 --rounds=" MANY
     " --kill=reader:0@enter",
     "reader 0", "it held rwlock", "held by reader 0 (ended)", 1},
    {"recursive-mutex --procs=2 --rounds=" MANY " --kill=worker:1@nest", "worker 1",
     "it held mutex", "held by worker 1 (ended)", 1},
    {"race --trials=" MANY " --kill=worker:0@outcome", "worker 0", "'outcome'", "waits in", 1},
};

START_TEST(a_death_is_told_with_what_was_held_and_who_is_stuck)
{
    const struct program *run = run_lab("%s --pace=0 --timeout=60 --json", deaths[_i].words);
    json_t *stuck = json_at(run->json, "stuck");

    assert_status(run, 4);
    ck_assert_str_eq(text_at(run->json, "verdict"), "failed");
    ck_assert_uint_eq(json_array_size(json_at(run->json, "deaths")), 1);
    assert_contains(text_at(run->json, "deaths.0"), text_of("%s (pid", deaths[_i].victim));
    assert_contains(text_at(run->json, "deaths.0"), deaths[_i].held);
    ck_assert_uint_eq(json_object_size(json_at(run->json, "violations")), 0);
    ck_assert_msg(json_array_size(stuck) == deaths[_i].stuck_count, "%.1500s",
                  json_dumps(stuck, 0));
    for (size_t i = 0; i < json_array_size(stuck); i++)
        assert_contains(text_at(json_array_get(stuck, i), "text"), deaths[_i].stuck);
}

/* Two die inside, one after the other, so the second must have recovered from the first. */
START_TEST(survivors_recover_the_robust_mutex_and_repair_the_data)
{
    const struct program *run =
        run_lab("mutex --solution=pthread-robust --procs=3 --rounds=5 --pace=0 --json "
                "--kill=worker:0@enter --kill=worker:1@enter");
    int recovered = 0;

    assert_status(run, 0);
    for (int i = 0; i < 2; i++) {
        const char *death = text_at(run->json, text_of("deaths.%d", i));

        assert_contains(death, "it held mutex");
        recovered += strstr(death, "recovered") != NULL;
    }
    ck_assert_int_ge(recovered, 1);
    ck_assert_int_eq(number_at(run->json, "measures.repaired-updates"), recovered);
    ck_assert_int_eq(number_at(run->json, "measures.entries"), 7);
    ck_assert_int_eq(number_at(run->json, "measures.lost-updates"), 0);
    ck_assert_str_eq(text_at(run->json, "properties.mutual-exclusion"), "held");
}

START_TEST(with_no_survivor_even_the_robust_mutex_fails)
{
    const struct program *run =
        run_lab("mutex --solution=pthread-robust --procs=1 --pace=0 --kill=worker:0@enter");

    assert_status(run, 4);
    assert_contains(run->out, "Every worker died");
}

START_TEST(a_run_that_is_cut_short_says_only_what_held_so_far)
{
    assert_contains(run_lab("barber --pace=0 --kill=barber:0@cut-start --barbers=1")->out,
                    "held so far");
    ck_assert_ptr_null(strstr(run_lab("barber --pace=0")->out, "so far"));
}

START_TEST(a_kill_that_never_strikes_is_reported)
{
    const char *words = "barber --customers=1 --pace=0 --kill=customer:0@turn-away";
    const char *sentence = "ustomer 0 had no event 'turn-away'";
    const struct program *run = run_lab("%s --json", words);

    assert_status(run, 0);
    assert_contains(text_at(run->json, "spared.0"), sentence);
    assert_contains(run_lab("%s", words)->out, sentence);
}

static const struct {
    const char *words, *complaint;
} refusals[] = {
    {"mutex --kill=worker", "ROLE:INDEX@EVENT"},
    {"mutex --kill=barber:0@enter", "no role 'barber'"},
    {"mutex --procs=2 --kill=worker:2@enter", "from 0 to 1"},
    {"barber --kill=barber:0@sit", "cut-start, cut-end"},
    {"mutex --solution=manager --kill=server:0@enter", "a server has no events"},
    {"mutex --kill=worker:0@enter --schedule=v1:0", "nobody dies in a schedule"},
};

START_TEST(a_kill_that_makes_no_sense_is_refused)
{
    const struct program *run = run_lab("%s", refusals[_i].words);

    assert_status(run, 2);
    assert_contains(run->err, refusals[_i].complaint);
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_death_is_told_with_what_was_held_and_who_is_stuck, deaths);
    tcase_add_test(tests, survivors_recover_the_robust_mutex_and_repair_the_data);
    tcase_add_test(tests, with_no_survivor_even_the_robust_mutex_fails);
    tcase_add_test(tests, a_run_that_is_cut_short_says_only_what_held_so_far);
    tcase_add_test(tests, a_kill_that_never_strikes_is_reported);
    add_table_test(tests, a_kill_that_makes_no_sense_is_refused, refusals);
}
