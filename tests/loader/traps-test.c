/* Mistakes that are caught in the act. */
#include "tests/loader/draft.h"

#define PLAIN(code) IN_ENTER(code, "plain access", "lab_load and lab_store")

static const struct mistake mistakes[] = {
    {{"int count;", .enter = "count++;"}, "the variable count", "lab_own()", "count++"},
    IN_ENTER("static volatile int calls; calls++;", "the variable calls", "lab_own()"),
    IN_ENTER("static lab_word flag; lab_store(&flag, 1);", "not in shared memory", "a member"),
    IN_ENTER("lab_word local; lab_store(&local, 1);", "not in shared memory", "a member"),
    {{"lab_word flag;", .init = "lab_word_init(&flag, 0, \"flag\");"},
     "flag is not in",
     "a member",
     "&flag"},
    PLAIN("lock->plain = 1;"),
    PLAIN("if (lock->plain) lab_pause();"),
    PLAIN("lock->shaky++;"),
    PLAIN("atomic_fetch_add(&lock->c11, 1);"),
    PLAIN("memset(lock, 0, 8 + (size_t)me);"),
    {{.init = "for (int i = 0; i < 100000; i++) ((volatile char *)lock)[i] = 0;"},
     "outside its shared struct",
     ".shared_size",
     "100000"},
    {{.descriptor = ".shared_size = 0,"}, "held lies outside", ".shared_size", "\"held\""},
    IN_ENTER("lab_sem_wait(&lock->sem);", "never initialised", "lab_sem_init"),
    IN_ENTER("lab_load(&lock->row[me + 1]);", "after row[1]", "index is in range"),
    IN_ENTER("lab_load(&lock->row[me + 9000000]);", "not in shared memory", "out of range"),
    IN_ENTER("lab_word_init(&lock->spare, 0, \"spare\");", "after the workers", "init function"),
    IN_ENTER("*(int *)lab_own() = 1;", "past its private struct", ".own_size"),
    {{"int deep(int n) { volatile int own = n; return deep(n + 1) + own; }", .enter = "deep(me);"},
     "overflows its stack",
     "endless recursion",
     "int deep"},
    {{"void retry(lab_word *word) { if (lab_load(word)) retry(word); }",
      .enter = "retry(&lock->held);"},
     "keeps growing",
     "in a loop",
     "void retry"},
    IN_ENTER("volatile char huge[90000000 + me]; huge[0] = 1;", "overflows its stack",
             "huge local array"),
    IN_ENTER("*(volatile int *)NULL = 1;", "SIGSEGV", "null or wild pointer"),
    IN_ENTER("void (*volatile call)(void) = NULL; call();", "SIGSEGV", "null or wild pointer"),
    IN_ENTER("lab_store(&lock->row[0], *(int *)(uintptr_t)(uint32_t)(uintptr_t)&me);", "SIGSEGV",
             "wild pointer"),
#if defined(__x86_64__) /* elsewhere the quotient may just be 0 */
    IN_ENTER("lab_store(&lock->row[0], 7 / me);", "SIGFPE", "division by zero"),
#endif
    IN_ENTER("abort();", "SIGABRT", "a call to abort"),
    IN_ENTER("assert(me == 0);", "assert(me == 0) fails", "mend the protocol"),
    {{.init = "abort();"}, "SIGABRT", "a call to abort", "abort"},
    {{"int turn = 9;", .enter = "while (turn != me) lab_pause();"},
     "loops for ever",
     "global or static",
     "while (turn"},
};

START_TEST(a_mistake_gets_its_cause_cure_and_line)
{
    assert_refused(&mistakes[_i]);
}

/* The short search before a run has fewer workers. */
static const struct mistake of_the_last_worker[] = {
    IN_ENTER("if (me == 5) abort();", "SIGABRT", "a call to abort"),
    IN_ENTER("if (me == 5) for (;;);", "loops for ever", "lab_load"),
    IN_ENTER("if (me == 5) lab_load(&lock->spare);", "never initialised", "lab_word_init"),
    IN_ENTER("if (me == 5) puts((char *)(uintptr_t)me);", "SIGSEGV", "wild pointer"),
    {{"int count;", .enter = "if (me == 5) count++;"},
     "the variable count",
     "lab_own()",
     "count++"},
};

START_TEST(a_real_worker_explains_its_own_mistake)
{
    assert_refused_by("mutex --procs=6 --rounds=1 --pace=0 --timeout=1000",
                      &of_the_last_worker[_i]);
}

START_TEST(a_benchmark_refuses_a_mistake_too)
{
    assert_refused_by("bench", &mistakes[0]);
}

static const struct draft harmless[] = {
    {"static struct lock *global;", .init = "global = lock;", .enter = "lab_load(&global->held);"},
    {"static int inits;", .init = "if (inits++) abort();"},
    {.init = "memset(&lock->spare, 0, sizeof lock->spare);"},
    {.enter = "int *own = lab_own(); *own = !*own;", .descriptor = ".own_size = sizeof(int),"},
    {"void climb(lab_word *word, int n) { lab_load(word); if (n) climb(word, n - 1); }",
     .enter = "climb(&lock->held, 32);"},
};

START_TEST(what_only_looks_like_a_mistake_is_accepted)
{
    save_draft(&harmless[_i]);

    const struct program *check = run_lab("check mutex --solution=mine.c");
    const struct program *run = run_lab("mutex --solution=mine.c --pace=0");
    assert_status(check, 0);
    assert_status(run, 0);
}

static const struct {
    struct draft draft;
    const char *why;
} runaways[] = {
    {{.enter = "while (lab_fetch_add(&lock->row[0], 1) >= 0);"}, "row[0] keeps growing"},
    {{.enter = "while (lab_fetch_add(&lock->row[0], -1) <= 0);"}, "row[0] keeps growing"},
    {{.enter = "for (volatile int tries = 0; lab_load(&lock->held); tries++);"},
     "a local variable keeps growing"},
};

START_TEST(growth_within_a_round_is_named_and_nothing_holds)
{
    save_draft(&runaways[_i].draft);

    const struct program *check = run_lab("check mutex --solution=mine.c --json");
    assert_status(check, 3);
    assert_contains(text_at(check->json, "limit"), runaways[_i].why);
    ck_assert_str_eq(text_at(check->json, "properties.mutual-exclusion"), "unknown");
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_mistake_gets_its_cause_cure_and_line, mistakes);
    add_table_test(tests, a_real_worker_explains_its_own_mistake, of_the_last_worker);
    tcase_add_test(tests, a_benchmark_refuses_a_mistake_too);
    add_table_test(tests, what_only_looks_like_a_mistake_is_accepted, harmless);
    add_table_test(tests, growth_within_a_round_is_named_and_nothing_holds, runaways);
}
