/* The barber's hooks fit other textbooks' solutions, and the judge is fair to them. */
#include "tests/loader/draft.h"

#define SMALL "--barbers=2 --chairs=1 --customers=2"

static const char *const required[] = {"waiting-within-chairs", "no-wait-outside",
                                       "served-once",           "no-early-leave",
                                       "one-per-barber-chair",  "no-deadlock"};

static const struct shop {
    const char *fixture, *sizes;
    const char *edits[2][2];
    const char *broken; /* the one required property, if any */
} shops[] = {
    {"tanenbaum.c", .sizes = "--chairs=1"},
    {"tanenbaum.c", .sizes = "--chairs=2"},
    {"hilzer.c", .sizes = SMALL},
    {"hilzer.c", .sizes = "--barbers=1"},

    /* As in the book, where nothing keeps a customer in the seat. */
    {"tanenbaum.c",
     "",
     {{"lab_sem_wait(&shop->cut_over);", ""}, {"lab_sem_wait(&shop->seat_free);", ""}},
     "no-early-leave"},
    {"tanenbaum.c", "", {{"< lab_chairs()", "<= lab_chairs()"}}, "waiting-within-chairs"},

    /* Hilzer's unfair shop, with one semaphore for all haircuts. */
    {"hilzer.c",
     SMALL,
     {{"finished[me]", "finished[0]"}, {"finished[next]", "finished[0]"}},
     "no-early-leave"},
};

START_TEST(a_shop_breaks_just_what_it_should)
{
    const struct shop *shop = &shops[_i];
    const char *text = fixture(shop->fixture);

    for (size_t i = 0; i < COUNT_OF(shop->edits) && shop->edits[i][0]; i++)
        text = replaced(text, shop->edits[i][0], shop->edits[i][1]);
    enter_scratch();
    save("shop.c", text);

    const struct program *check = run_lab("check barber --solution=shop.c --json %s", shop->sizes);
    assert_status(check, shop->broken ? 1 : 0);
    for (size_t i = 0; i < COUNT_OF(required); i++)
        ck_assert_str_eq(text_at(check->json, text_of("properties.%s", required[i])),
                         shop->broken && strcmp(shop->broken, required[i]) == 0 ? "violated"
                                                                                : "holds");
}

static const char *const correct[] = {"tanenbaum.c", "hilzer.c"};

START_TEST(a_run_ends_though_nobody_sends_the_barbers_home)
{
    const char *const text = fixture(correct[_i]);

    enter_scratch();
    save("shop.c", text);

    const struct program *run = run_lab("barber --solution=shop.c --json --pace=0 --jitter");
    assert_status(run, 0);
    ck_assert_int_gt(number_at(run->json, "measures.served"), 0);
    ck_assert_int_eq(
        number_at(run->json, "measures.served") + number_at(run->json, "measures.turned-away"), 20);
}

static const char *const events[][2] = {
    {"lab_sit();", "lab_sit()"},
    {"lab_called();", "lab_called()"},
    {"lab_take_seat(LAB_ANYONE);", "lab_take_seat()"},
    {"lab_leave();", "lab_leave()"},
    {"lab_turn_away();", "lab_turn_away()"},
    {"lab_cut();", "lab_cut()"},
};

START_TEST(an_event_that_is_left_out_is_named)
{
    const char *const text = replaced(fixture("tanenbaum.c"), events[_i][0], "");

    enter_scratch();
    save("shop.c", text);
    for (int run = 0; run < 2; run++) {
        const struct program *lab =
            run_lab("%s --solution=shop.c", run ? "barber --pace=0" : "check barber");

        assert_status(lab, 2);
        assert_contains(lab->err, events[_i][1]);
    }
}

/* No order of events proves that this one is missing, so it is a hint beside the fault. */
START_TEST(a_barber_who_frees_the_chair_in_silence_gets_a_hint)
{
    const char *const text = fixture("tanenbaum.c");

    enter_scratch();
    save("silent.c", replaced(text, "lab_call_next();", ""));
    save("crowded.c", replaced(text, "< lab_chairs()", "<= lab_chairs()"));

    const struct program *silent = run_lab("check barber --solution=silent.c");
    assert_status(silent, 1);
    assert_contains(silent->out, "lab_call_next()");

    const struct program *crowded = run_lab("check barber --solution=crowded.c");
    assert_status(crowded, 1);
    ck_assert_ptr_null(strstr(crowded->out, "frees a waiting chair"));
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_shop_breaks_just_what_it_should, shops);
    add_table_test(tests, a_run_ends_though_nobody_sends_the_barbers_home, correct);
    add_table_test(tests, an_event_that_is_left_out_is_named, events);
    tcase_add_test(tests, a_barber_who_frees_the_chair_in_silence_gets_a_hint);
}
