/* What `check` tells: stories, bounds, and what it knows when it is cut short. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <stdlib.h>

START_TEST(a_story_quotes_the_source_and_ends_on_one_sentence)
{
    struct program *check = run_lab("check mutex --solution=hyman");

    assert_status(check, 1);
    assert_contains(check->out, "mutual-exclusion is violated, in 9 steps");
    assert_contains(check->out, "reads want[0] = 0");
    assert_contains(check->out, "lab_store(&lock->turn, me);");
    assert_contains(check->out, "Worker 1 enters while worker 0 is inside.");
    assert_contains(check->out, "no-starvation (not required). Story: --require=no-starvation\n");
    assert_lacks(check->out, "repeats for ever");
}

START_TEST(a_check_opens_with_the_verdict_and_quiet_says_no_more)
{
    static const char line[] = "verdict: violated. A schedule breaks mutual-exclusion: worker 1 "
                               "enters while worker 0 is inside.\n";

    ck_assert_str_eq(run_lab("check hyman --quiet")->out, line);
    ck_assert_int_eq(strncmp(run_lab("check hyman")->out, line, strlen(line)), 0);
}

START_TEST(a_starvation_story_shows_where_the_victim_waits)
{
    const char *text = run_lab("check semaphore --require=no-starvation")->out;

    assert_contains(text, "from here on it repeats for ever");
    assert_contains(text, "  worker 0 stays blocked in sem_wait(");
    assert_lacks(text, "worker 1 stays");
    assert_contains(run_lab("check tas --require=no-starvation")->out,
                    "  worker 1 keeps coming back to exchange(taken, 1) (tas.c:");
}

START_TEST(a_starvation_is_blamed_on_weak_queues_only_if_fifo_queues_cure_it)
{
    json_t *check = run_lab("check lightswitch --json")->json;

    ck_assert_str_eq(text_at(check, "properties.no-reader-starvation"), "violated");
    ck_assert_str_eq(text_at(check, "with-fifo-queues.no-reader-starvation"), "holds");
    ck_assert_str_eq(text_at(check, "with-fifo-queues.no-writer-starvation"), "violated");
    assert_contains(run_lab("check lightswitch")->out,
                    "no-reader-starvation (not required), only because queues are weak");
    assert_lacks(run_lab("check tas")->out, "queues");
    assert_lacks(run_lab("check lightswitch --queues=any-waiter")->out, "weak");

    check = run_lab("check asymmetric --philosophers=4 --max-states=500 --json")->json;
    ck_assert_str_eq(text_at(check, "with-fifo-queues.no-starvation"), "unknown");
}

static const char *const narrow_checks[] = {
    "lightswitch",
    "turnstile",
    "priority-bakery-naive",
    "barber single",
    "tanenbaum",
    "await",
    "hyman",
    "condvar-if",
    "skip-queue",
    "naive --philosophers=6",
};

/* Only a command to paste may be wider. */
START_TEST(a_check_fits_80_columns_and_a_passing_one_15_lines)
{
    ck_assert_int_eq(setenv("COLUMNS", "80", 1), 0);
    ck_assert_int_eq(setenv("LC_ALL", "C", 1), 0);

    struct program *check = run_lab("check %s", narrow_checks[_i]);
    int lines = 0;

    ck_assert_int_le(check->status, 1);
    for (char *rest = check->out, *line; (line = strsep(&rest, "\n")) && rest; lines++)
        ck_assert_msg(strlen(line) <= 80 || strstr(line, " --schedule=v1:"), "%s", line);
    ck_assert(check->status == 1 || lines <= 15);
}

static const struct {
    const char *solution, *sentence;
} stalls[] = {
    {"alternation", "not interested"},
    {"interest-backoff", "livelock"},
    {"interest", "nothing that anyone can still do"},
};

START_TEST(a_lack_of_progress_is_named_for_what_it_is)
{
    struct program *check = run_lab("check mutex --solution=%s --json", stalls[_i].solution);

    assert_status(check, 1);
    ck_assert_ptr_nonnull(strcasestr(text_at(check->json, "counterexamples.progress.explanation"),
                                     stalls[_i].sentence));
}

START_TEST(only_required_properties_decide_the_status)
{
    assert_status(run_lab("check mutex --solution=tas --quiet"), 0);
    assert_status(run_lab("check mutex --solution=tas --quiet --require=no-starvation"), 1);
    assert_status(run_lab("check mutex --solution=hyman --quiet --require=progress"), 0);
}

START_TEST(the_worst_bypass_is_told_on_request)
{
    struct program *check = run_lab("check mutex --solution=knuth --procs=4 --worst-bypass");

    assert_status(check, 0);
    assert_contains(check->out, "sees 7 entries by others before its own");
}

static const char *const growers[] = {
    "mutex --solution=bakery", "mutex --solution=bakery --memory=tso",
    "recursive-mutex --solution=reduced-stale-owner", /* only along rare schedules */
};

START_TEST(growing_values_bound_the_rounds_and_it_says_so)
{
    json_t *check = run_lab("check %s --json", growers[_i])->json;

    ck_assert_int_ge(number_at(check, "bounds.rounds"), 2);
    assert_contains(text_at(check, "bounds.why"), "keeps growing");
    ck_assert_str_ne(text_at(check, "properties.no-deadlock"), "holds");
    ck_assert_str_ne(text_at(check, "properties.no-deadlock"), "unknown");
}

START_TEST(a_search_cut_short_never_says_holds)
{
    struct program *check =
        run_lab("check mutex --solution=filter --procs=4 --max-states=999 --json");

    assert_status(check, 3);
    ck_assert_str_eq(text_at(check->json, "verdict"), "inconclusive");
    ck_assert_int_eq(number_at(check->json, "states"), 999);
    assert_lacks(check->out, "\"holds");
}

START_TEST(a_search_cut_short_keeps_what_it_found)
{
    struct program *check =
        run_lab("check mutex --solution=none --procs=8 --max-states=200 --reduce=none --json");

    assert_status(check, 1);
    ck_assert_str_eq(text_at(check->json, "properties.mutual-exclusion"), "violated");
    ck_assert_str_eq(text_at(check->json, "properties.progress"), "unknown");
}

START_TEST(a_large_check_is_reduced_and_says_so)
{
    const char *const shop = "check barber --barbers=2 --chairs=1 --customers=4";
    struct program *reduced = run_lab("%s --json", shop);
    struct program *plain = run_lab("%s --reduce=none --json", shop);

    ck_assert_int_lt(number_at(reduced->json, "states"), 10000);
    ck_assert_int_gt(number_at(plain->json, "states"), 100000);
    ck_assert_str_eq(text_at(reduced->json, "reductions.0"), "symmetry");
    ck_assert_ptr_null(json_at(plain->json, "reductions.0"));
    ck_assert(json_equal(json_at(reduced->json, "properties"), json_at(plain->json, "properties")));
    assert_contains(run_lab("%s", shop)->out, "Reductions: symmetry");
}

START_TEST(readers_of_an_rwlock_are_renumbered_with_their_read_locks)
{
    struct program *check = run_lab("check readers-writers --solution=pthread-rwlock --readers=9 "
                                    "--writers=2 --queues=fifo --max-states=99999 --json");

    ck_assert_str_eq(text_at(check->json, "reductions.0"), "symmetry");
    ck_assert_str_eq(text_at(check->json, "properties.unlock-by-owner"), "holds");
}

START_TEST(a_small_case_keeps_its_shortest_stories)
{
    const char *const shop = "check barber --solution=display-no-seat-lock --customers=4 --json";
    struct program *reduced = run_lab("%s", shop), *plain = run_lab("%s --reduce=none", shop);

    ck_assert_ptr_nonnull(json_at(reduced->json, "reductions.0"));
    ck_assert_ptr_nonnull(json_at(reduced->json, "counterexamples.no-early-leave"));
    ck_assert(json_equal(json_at(reduced->json, "counterexamples"),
                         json_at(plain->json, "counterexamples")));
}

START_TEST(a_long_search_stops_once_a_required_property_is_broken)
{
    struct program *check =
        run_lab("check barber --solution=display-no-seat-lock --barbers=3 --chairs=5 --json");

    assert_status(check, 1);
    ck_assert_str_eq(text_at(check->json, "properties.no-early-leave"), "violated");
    ck_assert_str_eq(text_at(check->json, "properties.no-deadlock"), "unknown");
    ck_assert_int_lt(number_at(check->json, "states"), 300000);
}

/* The signal is sent once the program is ready for it: when it catches SIGINT. */
START_TEST(an_interrupt_gives_what_is_known)
{
    struct program *check = start_lab("check mutex --solution=filter --procs=7 --json");

    assert_status(run_shell("until grep -Eq '^SigCgt:.*[2367abef]$' /proc/%d/status &&"
                            "  grep -q filter /proc/%d/cmdline; do sleep 0.01; done",
                            check->pid, check->pid),
                  0);
    ck_assert_int_eq(kill(check->pid, SIGINT), 0);
    finish_program(check);
    assert_status(check, -SIGINT);
    ck_assert_str_eq(text_at(check->json, "properties.mutual-exclusion"), "unknown");
}

START_TEST(the_docs_have_the_programs_own_table)
{
    const char *problem = _i ? "barber" : "mutex";
    struct program *table = run_lab("check %s --all", problem);

    assert_contains(table->out, "| solution |");
    ck_assert_msg(strstr(read_file(source_path(text_of("docs/%s.md", problem))), table->out),
                  "docs/%s.md needs the output of 'run-problem check %s --all'", problem, problem);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_story_quotes_the_source_and_ends_on_one_sentence);
    tcase_add_test(tests, a_check_opens_with_the_verdict_and_quiet_says_no_more);
    tcase_add_test(tests, a_starvation_story_shows_where_the_victim_waits);
    tcase_add_test(tests, a_starvation_is_blamed_on_weak_queues_only_if_fifo_queues_cure_it);
    add_table_test(tests, a_check_fits_80_columns_and_a_passing_one_15_lines, narrow_checks);
    add_table_test(tests, a_lack_of_progress_is_named_for_what_it_is, stalls);
    tcase_add_test(tests, only_required_properties_decide_the_status);
    tcase_add_test(tests, the_worst_bypass_is_told_on_request);
    add_table_test(tests, growing_values_bound_the_rounds_and_it_says_so, growers);
    tcase_add_test(tests, a_search_cut_short_never_says_holds);
    tcase_add_test(tests, a_search_cut_short_keeps_what_it_found);
    tcase_add_test(tests, a_large_check_is_reduced_and_says_so);
    tcase_add_test(tests, readers_of_an_rwlock_are_renumbered_with_their_read_locks);
    tcase_add_test(tests, a_small_case_keeps_its_shortest_stories);
    tcase_add_test(tests, a_long_search_stops_once_a_required_property_is_broken);
    tcase_add_test(tests, an_interrupt_gives_what_is_known);
    tcase_add_loop_test(tests, the_docs_have_the_programs_own_table, 0, 2);
}
