/* A check, a replay and a free run give one answer to how a solution uses the operations. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <unistd.h>

/* A solution for readers alone, with one object of each kind. What start_read does is on line 1. */
static void save(const char *start_read, const char *end_read)
{
    const char *text =
        text_of("#include <assert.h>\n"
                "#include <ipclab/readers-writers.h>\n"
                "#include <limits.h>\n"
                "struct all { lab_word w; lab_sem full; lab_mutex normal, checking, robust;\n"
                "             lab_cond c; lab_rwlock l; };\n"
                "static void init(void *shared) {\n"
                "    struct all *s = shared;\n"
                "    lab_word_init(&s->w, 0, \"w\");\n"
                "    lab_sem_init(&s->full, INT_MAX, \"full\");\n"
                "    lab_mutex_init(&s->normal, LAB_MUTEX_NORMAL, \"normal\");\n"
                "    lab_mutex_init(&s->checking, LAB_MUTEX_ERRORCHECK, \"checking\");\n"
                "    lab_mutex_init(&s->robust, LAB_MUTEX_ROBUST, \"robust\");\n"
                "    lab_cond_init(&s->c, \"c\");\n"
                "    lab_rwlock_init(&s->l, LAB_PREFER_READERS, \"l\");\n"
                "}\n"
                "static void nothing(void *shared, int me) {}\n"
                "#line 1\n"
                "static void start(void *shared, int me) { struct all *s = shared; %s }\n"
                "static void end(void *shared, int me) { struct all *s = shared; %s }\n"
                "LAB_READERS_WRITERS_SOLUTION = {.shared_size = sizeof(struct all), .init = init,\n"
                "    .start_read = start, .end_read = end, .start_write = nothing, .end_write = "
                "nothing};\n",
                start_read, end_read);

    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    write_file("mine.c", text, strlen(text));
}

#define READERS "readers-writers --solution=mine.c --writers=0 --rounds=1 --readers="

static const struct {
    const char *code, *message;
} misuses[] = {
    {"lab_sem_post(&s->full);", "mine.c:1: lab_sem_post fails with EOVERFLOW, because full"},
    {"lab_rwlock_wrlock(&s->l); lab_rwlock_rdlock(&s->l);",
     "mine.c:1: lab_rwlock_rdlock fails with EDEADLK"},
    {"lab_rwlock_wrlock(&s->l); lab_rwlock_wrlock(&s->l);",
     "mine.c:1: lab_rwlock_wrlock fails with EDEADLK"},
    {"lab_mutex_lock(&s->robust); lab_mutex_consistent(&s->robust);",
     "mine.c:1: lab_mutex_consistent fails with EINVAL"},
};

static void assert_refused(const struct program *lab, const char *message)
{
    assert_status(lab, 2);
    assert_contains(lab->err, message);
}

/* Only reader 11 makes the mistake, so the small search before a run does not see it. */
START_TEST(a_call_that_glibc_refuses_gets_one_message_everywhere)
{
    save(misuses[_i].code, "");
    assert_refused(run_lab("check " READERS "1"), misuses[_i].message);
    save(text_of("if (me == 11) { %s }", misuses[_i].code), "");
    assert_refused(run_lab(READERS "12 --schedule=v1:11x3"), misuses[_i].message);
    assert_refused(run_lab(READERS "12 --pace=0"), misuses[_i].message);
}

/* Each gives the same answer in every schedule of two readers. */
static const struct {
    const char *start, *end;
    bool by_owner;
} unlocks[] = {
    {"lab_rwlock_rdlock(&s->l); lab_rwlock_rdlock(&s->l);",
     "lab_rwlock_unlock(&s->l); lab_rwlock_unlock(&s->l);", true},
    {"if (lab_rwlock_trywrlock(&s->l)) lab_rwlock_unlock(&s->l);",
     "if (lab_rwlock_tryrdlock(&s->l)) lab_rwlock_unlock(&s->l);", true},
    {"assert(lab_mutex_unlock(&s->checking) == EPERM);", "", true},
    {"assert(lab_mutex_unlock(&s->robust) == EPERM);", "", true},
    {"lab_mutex_unlock(&s->normal);", "", false},
    {"lab_cond_wait(&s->c, &s->checking);", "", false},
    {"lab_rwlock_unlock(&s->l);", "", false},
    {"if (me == 0) { lab_rwlock_rdlock(&s->l); lab_store(&s->w, 1); }",
     "if (me == 1) { while (!lab_load(&s->w)) lab_pause(); lab_rwlock_unlock(&s->l); }", false},
    {"if (me == 0) { lab_rwlock_wrlock(&s->l); lab_store(&s->w, 1); }",
     "if (me == 1) { while (!lab_load(&s->w)) lab_pause(); lab_rwlock_unlock(&s->l); }", false},
};

static const struct program *replay(const struct program *check, const char *arguments)
{
    const char *schedule = strstr(check->out, "--schedule=v1:");

    ck_assert_msg(schedule, "no schedule in: %.1500s", check->out);
    return run_lab("%s %.*s --json", arguments, (int)strcspn(schedule, "\n"), schedule);
}

START_TEST(unlock_by_owner_is_judged_alike_everywhere)
{
    const bool holds = unlocks[_i].by_owner;

    save(unlocks[_i].start, unlocks[_i].end);

    const struct program *check = run_lab("check " READERS "2 --require=unlock-by-owner");
    assert_status(check, holds ? 0 : 1);
    if (!holds)
        ck_assert_str_eq(text_at(replay(check, READERS "2")->json, "properties.unlock-by-owner"),
                         "violated");
    ck_assert_str_eq(
        text_at(run_lab(READERS "2 --pace=0 --json")->json, "properties.unlock-by-owner"),
        holds ? "held" : "violated");
}

/* All twelve hold the lock twice at once, which is more than a report can name. */
#define ALL_READ                                                                                   \
    "lab_rwlock_rdlock(&s->l); lab_rwlock_rdlock(&s->l); lab_fetch_add(&s->w, 1); while "          \
    "(lab_load(&s->w) < lab_readers()) lab_pause();"

START_TEST(a_free_run_blames_none_of_many_readers)
{
    save(ALL_READ, "lab_rwlock_unlock(&s->l); lab_rwlock_unlock(&s->l);");
    assert_status(run_lab(READERS "12 --pace=0"), 0);
}

START_TEST(a_free_run_blames_the_right_one_of_many_readers)
{
    save(ALL_READ, "if (me == 11) for (int i = 0; i < 3; i++) lab_rwlock_unlock(&s->l);");

    const struct program *lab = run_lab(READERS "12 --pace=0 --quiet");
    assert_status(lab, 1);
    assert_contains(lab->out, "reader 11 unlocks l");
}

START_TEST(a_futex_wake_tells_how_many_it_woke)
{
    /* Reader 0 goes on only when it has been told of two sleepers, who then go on too. */
    save("if (me > 0) lab_futex_wait(&s->w, 0);"
         "else for (int woken = 0; woken != 2;) woken += lab_futex_wake(&s->w, LAB_EVERYONE);",
         "");
    assert_status(run_lab("check " READERS "3 --require=no-deadlock"), 0);
    assert_status(run_lab(READERS "3 --schedule=v1:1x2,2x2,0x3,1x2,2x2"), 0);
    assert_status(run_lab(READERS "3 --pace=0"), 0);
}

START_TEST(the_word_operations_return_the_old_value)
{
    save(
        "assert(lab_fetch_or(&s->w, 6) == 0 && lab_fetch_and(&s->w, 3) == 6);"
        "assert(lab_compare_and_swap(&s->w, 1, 9) == 2 && lab_compare_and_swap(&s->w, 2, 9) == 2);",
        "assert(lab_load(&s->w) == 9);");
    assert_status(run_lab("check " READERS "1"), 0);
    assert_status(run_lab(READERS "1 --schedule=v1:0x7"), 0);
    assert_status(run_lab(READERS "1 --pace=0"), 0);
}

START_TEST(any_waiter_lets_a_plain_semaphore_starve_and_the_story_replays)
{
    const char *const lock =
        "mutex --solution=semaphore --queues=any-waiter --require=no-starvation --procs=";

    assert_status(run_lab("check %s2", lock), 0);

    const struct program *check = run_lab("check %s3", lock);
    assert_status(check, 1);

    const struct program *again = replay(check, text_of("%s3", lock));
    ck_assert_str_eq(text_at(again->json, "properties.no-starvation"), "violated");
    ck_assert_str_eq(text_at(again->json, "options.queues"), "any-waiter");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_call_that_glibc_refuses_gets_one_message_everywhere, misuses);
    add_table_test(tests, unlock_by_owner_is_judged_alike_everywhere, unlocks);
    tcase_add_test(tests, a_free_run_blames_none_of_many_readers);
    tcase_add_test(tests, a_free_run_blames_the_right_one_of_many_readers);
    tcase_add_test(tests, a_futex_wake_tells_how_many_it_woke);
    tcase_add_test(tests, the_word_operations_return_the_old_value);
    tcase_add_test(tests, any_waiter_lets_a_plain_semaphore_starve_and_the_story_replays);
}
