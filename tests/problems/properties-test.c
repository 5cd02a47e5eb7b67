/* Built-in solutions with one slip each, and right ones in unusual forms. Every answer is
 * model-labelled, by reasoning about the code. Each story is replayed on real processes. */
#include "tests/loader/draft.h"

struct edit {
    const char *old, *new;
};

struct variant {
    const char *file; /* under problems/ */
    struct edit edits[3];
    const char *options;
    const char *answers; /* "PROPERTY=ANSWER ...", where `verdict` is a property too */
    const char *words;   /* optional: in the text of the check */
};

#define TAS "mutex/atomic/tas.c"
#define TICKET "mutex/atomic/ticket.c"
#define TABLE "philosophers/solutions/asymmetric.c"
#define BUFFER "producer-consumer/solutions/semaphores.c"
#define SHOP "barber/one/single.c"
#define ROOM "readers-writers/solutions/condvar-broadcast.c"
#define NESTING "recursive-mutex/solutions/reduced.c"

/* One more word in the test-and-set lock. */
#define TAS_WORD                                                                                   \
    {"lab_word taken;", "lab_word taken, more;"},                                                  \
    {                                                                                              \
        "\"taken\");", "\"taken\"); lab_word_init(&lock->more, 0, \"more\");"                      \
    }
#define TAS_ENTERS(code)                                                                           \
    {                                                                                              \
        "lab_pause();", "lab_pause();\n" code                                                      \
    }
#define TAS_LEAVES(code)                                                                           \
    {                                                                                              \
        "lab_store(&lock->taken, false);", "lab_store(&lock->taken, false);" code                  \
    }

/* The ticket lock, with tickets that are taken modulo something else. */
#define TICKETS(take, next)                                                                        \
    {"lab_dispenser next;", "lab_word next;"},                                                     \
        {"lab_dispenser_init(&lock->next, lab_procs(),", "lab_word_init(&lock->next, 0,"},         \
    {                                                                                              \
        "own->ticket = lab_take_ticket(&lock->next);", take "\n#define lab_procs() " next "\n"     \
    }

static const struct variant variants[] = {
    /* One worker is stuck, and the others go on. */
    {TAS,
     {{"(void)me;\n    while", "while (me == 1 && lab_load(&lock->taken) < 2);\n    while"}},
     "--procs=2",
     "no-deadlock=violated progress=violated",
     "Worker 1 waits for ever"},
    {TAS,
     {TAS_WORD, TAS_LEAVES("while (me == 0 && !lab_load(&lock->more));")},
     "--procs=3",
     "no-deadlock=violated progress=violated mutual-exclusion=holds",
     "worker 0 spins on load(more)"},
    {TABLE,
     {{"lab_sem_post(&table->fork[right]);", "if (me != 3) lab_sem_post(&table->fork[right]);"}},
     "--philosophers=4",
     "no-deadlock=violated neighbour-exclusion=holds",
     NULL},
    {ROOM,
     {{"lab_cond_broadcast(&lock->changed);", ""}},
     "--readers=1 --writers=1",
     "no-deadlock=violated no-reader-starvation=violated",
     "Reader 0 waits for ever"},

    /* Livelocks, and polling that is none. */
    {TABLE,
     {{"lab_sem_wait(&table->fork[second]);",
       "while (!lab_sem_trywait(&table->fork[second])) {"
       "lab_sem_post(&table->fork[first]); lab_sem_wait(&table->fork[first]); }"},
      {"me % 2 == 0", "true"}},
     "--philosophers=3",
     "progress=violated no-deadlock=holds",
     "livelock"},
    {TAS,
     {TAS_WORD, TAS_LEAVES("while (lab_fetch_add(&lock->more, 1)) lab_fetch_add(&lock->more, -1);"
                           "lab_fetch_add(&lock->more, -1);")},
     "--procs=3",
     "progress=violated no-deadlock=holds",
     "livelock"},
    {ROOM,
     {{"lab_cond_wait(&lock->changed, &lock->mutex);",
       "{ lab_mutex_unlock(&lock->mutex); lab_mutex_lock(&lock->mutex); }"}},
     "",
     "verdict=ok progress=holds",
     NULL},
    {ROOM, {{0}}, "--readers=2 --writers=2 --spurious", "verdict=ok progress=holds", NULL},

    /* Solutions that do too little. */
    {SHOP,
     {{"lab_chairs(), \"chairs\"", "0, \"chairs\""}},
     "",
     "turned-away-only-when-full=violated chairs-can-fill=violated barbers-can-overlap=violated",
     NULL},
    {SHOP, {{"lab_sem_post(&shop->chairs);", ""}}, "", "turned-away-only-when-full=violated", NULL},
    {SHOP,
     {{"lab_sem_post(&shop->chairs);", ""},
      {"lab_sem_wait(&shop->ready);", "for (;;) { lab_sem_wait(&shop->ready);"},
      {"lab_sem_post(&shop->done);", "lab_sem_post(&shop->done); }"}},
     "",
     "turned-away-only-when-full=violated",
     NULL},
    {SHOP,
     {{"lab_sem_wait(&shop->seat);", ""},
      {"lab_take_seat(0);", "lab_sem_wait(&shop->seat); lab_take_seat(0);"}},
     "",
     "no-wait-outside=violated",
     "after he was called"},
    {SHOP, {{"barbers=1", "barbers=1..2"}}, "--barbers=2", "barbers-can-overlap=violated", NULL},
    {BUFFER, {{"lab_slots()", "1"}}, "", "verdict=violated slots-can-fill=violated", NULL},
    {BUFFER,
     {{"lab_slots(), \"empty\"", "lab_slots() - 1, \"empty\""}},
     "--slots=3",
     "verdict=ok slots-can-fill=holds",
     NULL},

    /* Unlocks by others. */
    {BUFFER,
     {{"lab_sem full; ", "lab_sem full; lab_mutex m;"},
      {"\"full\");", "\"full\"); lab_mutex_init(&buffer->m, LAB_MUTEX_NORMAL, \"m\");"},
      {"return item;", "lab_mutex_unlock(&buffer->m); return item;"}},
     "",
     "unlock-by-owner=violated exactly-once=holds",
     NULL},
    {NESTING, {{"return EPERM;", "return 0;"}}, "", "verdict=ok refuses-strangers=violated", NULL},
    {NESTING,
     {{"return EPERM;", "{ lab_store(&self->count, 1); return EPERM; }"}},
     "",
     "verdict=ok mutual-exclusion=holds refuses-strangers=violated",
     NULL},
    {NESTING, {{"return 0;", "return EPERM;"}}, "", "refuses-strangers=violated", NULL},

    /* Values that grow, and values that only seem to. */
    {TAS,
     {TAS_WORD, TAS_ENTERS("lab_fetch_add(&lock->more, 1);")},
     "--procs=2",
     "verdict=ok mutual-exclusion=holds-within-bound no-starvation=unknown",
     "more keeps growing"},
    {TAS,
     {TAS_WORD, TAS_ENTERS("lab_doorway_done(); lab_fetch_add(&lock->more, 1);")},
     "--procs=2",
     "fifo=holds-within-bound no-starvation=unknown",
     NULL},
    {TAS,
     {TAS_WORD,
      TAS_ENTERS("if (lab_fetch_add(&lock->more, 1) == 200) lab_store(&lock->taken, false);")},
     "--procs=2",
     "mutual-exclusion=violated",
     NULL},
    {TAS,
     {TAS_WORD, TAS_ENTERS("lab_store(&lock->more, (lab_load(&lock->more) + 1) % 4096);")},
     "--procs=2",
     "mutual-exclusion=holds no-starvation=violated",
     NULL},
    {TICKET,
     {TICKETS("own->ticket = lab_fetch_add(&lock->next, 1);", "1000000000")},
     "--procs=2",
     "verdict=ok no-starvation=holds-within-bound",
     NULL},
    {TICKET,
     {TICKETS("do own->ticket = lab_load(&lock->next);"
              "while (!lab_compare_exchange(&lock->next, own->ticket, own->ticket + 1));",
              "1000000000")},
     "--procs=2",
     "fifo=holds-within-bound no-starvation=unknown",
     NULL},
    {SHOP,
     {{"lab_sem_wait(&shop->ready);",
       "lab_sem_post(&shop->seat); if (!lab_sem_trywait(&shop->ready)) return;"}},
     "",
     "verdict=violated one-per-barber-chair=violated",
     "seat[0] keeps growing"},

    /* Slips that the default size hides. */
    {TICKET, {{"% lab_procs()", "% 2"}}, "", "verdict=violated", "add .sizes = \"procs=2\""},
    {TICKET,
     {{"% lab_procs()", "% 2"}, {".shared_size", ".sizes = \"procs=2\", .shared_size"}},
     "",
     "verdict=ok",
     "Covered: procs = 2."},
    {TICKET, {{"% lab_procs()", "% 2"}}, "--rounds=3", "verdict=ok", NULL},
    {BUFFER, {{"% lab_slots()", "& (lab_slots() - 1)"}}, "", "no-overwrite=violated", "--slots=3"},
    {TAS,
     {{"(void)me;", "if (me == 2) __builtin_trap();"}},
     "",
     "verdict=ok",
     "not 3 (the file is refused)"},
    {"mutex/futex/futex-bakery.c",
     {{"number[me], LAB_EVERYONE)", "number[me], 1)"}},
     "",
     "verdict=violated progress=violated",
     "3 for one round"},
    {"barber/many/condvar.c",
     {{"while (lab_load(&shop->seat[barber]) != FIN", "if (lab_load(&shop->seat[barber]) != FIN"}},
     "",
     "verdict=violated no-early-leave=violated",
     "refused)"},
};

static const char *save_variant(const struct variant *variant)
{
    const char *text = read_file(source_path(text_of("problems/%s", variant->file)));

    for (size_t i = 0; i < COUNT_OF(variant->edits) && variant->edits[i].old; i++)
        text = replaced(text, variant->edits[i].old, variant->edits[i].new);
    enter_scratch();
    save("mine.c", text);
    return text_of("%.*s --solution=mine.c", (int)strcspn(variant->file, "/"), variant->file);
}

static void assert_replays(const char *property, json_t *story)
{
    const char *command = "";

    for (size_t i = 0; i < json_array_size(json_at(story, "replay")); i++)
        command = text_of("%s%s ", command, text_at(story, text_of("replay.%zu", i)));

    const struct program *run = run_lab("%s--json", command);
    assert_status(run, 1);
    ck_assert_str_eq(text_at(run->json, text_of("properties.%s", property)), "violated");
}

START_TEST(a_variant_gets_its_answers_and_its_stories_replay)
{
    const struct variant *variant = &variants[_i];
    const char *arguments = text_of("%s %s", save_variant(variant), variant->options), *property;
    const struct program *check = run_lab("check %s --json", arguments);
    char *answers = text_of("%s", variant->answers);
    json_t *story;

    ck_assert_msg(json_at(check->json, "properties"), "%s", check->err);
    for (const char *name; (name = strsep(&answers, "="));) {
        const char *path = strcmp(name, "verdict") == 0 ? name : text_of("properties.%s", name);
        const char *expected = strsep(&answers, " "), *found = text_at(check->json, path);

        ck_assert_msg(strcmp(found, expected) == 0, "%s is %s, not %s", name, found, expected);
    }
    json_object_foreach(json_at(check->json, "counterexamples"), property, story)
        assert_replays(property, story);
    if (variant->words)
        assert_contains(run_shell("\"$LAB_PROGRAM\" check %s | tr '\\n' ' '", arguments)->out,
                        variant->words);
}

START_TEST(the_report_describes_the_first_rung_that_fails)
{
    json_t *check = run_lab("check mutex --solution=dekker-n --json")->json;

    ck_assert_int_eq(number_at(check, "options.procs"), 3);
    ck_assert_int_eq(number_at(check, "rungs.0.options.procs"), 2);
    ck_assert_str_eq(text_at(check, "rungs.0.verdict"), "ok");
    ck_assert_str_eq(text_at(check, "rungs.1.verdict"), "violated");
    ck_assert_ptr_null(json_at(run_lab("check mutex --procs=2 --json")->json, "rungs"));
}

START_TEST(a_solution_with_conditions_gets_a_rung_with_spurious_wake_ups)
{
    json_t *check = run_lab("check producer-consumer --solution=condvar --json")->json;
    const size_t last = json_array_size(json_at(check, "rungs")) - 1;

    ck_assert(json_is_true(json_at(check, text_of("rungs.%zu.options.spurious", last))));
    ck_assert_ptr_null(json_at(check, "options.spurious"));
    assert_lacks(run_lab("check producer-consumer --json")->out, "spurious");
}

START_TEST(only_the_default_size_must_be_searched_to_its_end)
{
    const struct program *small = run_lab("check mutex --solution=filter --max-states=300 --json");

    assert_status(small, 0);
    ck_assert(json_is_false(json_at(small->json, "rungs.1.covered")));
    assert_status(run_lab("check mutex --solution=filter --max-states=10"), 3);
}

/* Taking a fork is an event, but no headway. */
START_TEST(a_free_run_gives_up_on_a_livelock_that_has_events)
{
    static const struct variant greedy = {
        TABLE,
        {{"lab_took_fork(first);",
          "for (;;) { lab_took_fork(first); lab_sem_getvalue(&table->fork[first]); }"}},
        .options = ""};

    assert_status(
        run_lab("%s --philosophers=2 --pace=0 --timeout=0.3 --quiet", save_variant(&greedy)), 3);
}

START_TEST(a_free_run_does_not_judge_what_can_happen)
{
    const struct program *run =
        run_lab("barber --barbers=1 --chairs=1 --customers=1 --pace=0 --json");

    assert_status(run, 0);
    assert_lacks(run->out, "-can-");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_variant_gets_its_answers_and_its_stories_replay, variants);
    tcase_add_test(tests, the_report_describes_the_first_rung_that_fails);
    tcase_add_test(tests, a_solution_with_conditions_gets_a_rung_with_spurious_wake_ups);
    tcase_add_test(tests, only_the_default_size_must_be_searched_to_its_end);
    tcase_add_test(tests, a_free_run_gives_up_on_a_livelock_that_has_events);
    tcase_add_test(tests, a_free_run_does_not_judge_what_can_happen);
}
