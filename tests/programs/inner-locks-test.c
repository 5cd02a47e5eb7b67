/* Faults that show only if a task stops between two waits, which a search would take as one step.
 */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

/* One task waits for `a`, runs `between`, and then sets x[1] under `m`; the other runs `other`.
 * They are threads or processes. Both semaphores start at 1. */
static const struct row {
    bool is_thread;
    const char *between, *other, *violated;
} rows[] = {
    // clang-format off
    {true, "", "sem_wait(m); sem_post(m)", ""},
    {true, "", "sem_wait(m); sem_wait(a); sem_post(a); sem_post(m)", "no-deadlock"},
    {false, "", "sem_wait(m); sem_wait(a); sem_post(a); sem_post(m)", "no-deadlock"},
    {true, "", "sem_wait(m); sem_wait(m)", "no-deadlock"},
    {true, "", "if (sem_trywait(a)) { sem_wait(m); assert(x[1]); sem_post(m); } else sem_post(a)", CRASHES},
    {true, "", "sem_getvalue(a, &n); sem_wait(m); assert(n || x[1]); sem_post(m)", CRASHES},
    {true, "n = *x", "*x = 1", "no-data-race"},
    {false, "", "kill(pid, SIGKILL); sem_wait(a)", "no-deadlock"},
    {true, "", "pthread_cancel(t); sem_wait(a)", "no-deadlock"},
    // clang-format on
};

START_TEST(a_task_may_stop_between_two_waits)
{
    const struct row *const row = &rows[_i];
    const char *const text = text_of(
        "sem_t *a, *m; int *x, pid; pthread_t t;\n"
        "void *task(void *unused) { int n; sem_wait(a); %s;\n"
        "sem_wait(m); x[1] = 1;\nsem_post(m);\nsem_post(a); return unused; }\n"
        "int main(void) { int n; a = SHARED(64); m = a + 1; x = SHARED(8);\n"
        "sem_init(a, 1, 1); sem_init(m, 1, 1);\n%s;\n%s;\n%s; return 0; }",
        row->between,
        row->is_thread ? "pthread_create(&t, 0, task, 0)" : "if (!(pid = fork())) _exit(!!task(0))",
        row->other, row->is_thread ? "pthread_join(t, 0)" : "wait(NULL)");

    assert_judged_rightly(&(struct homework){"", text, row->violated, NULL});
}

START_TEST(two_waits_in_a_row_cost_the_states_of_one)
{
    write_program("hw.c", "sem_t slots, mutex; pthread_t t[4]; int count;\n"
                          "void *work(void *unused) { for (int i = 0; i < 2; i++) {\n"
                          "OUTER; sem_wait(&mutex); count++; sem_post(&mutex); } return unused; }\n"
                          "int main(void) { sem_init(&slots, 0, 100); sem_init(&mutex, 0, 1);\n"
                          "for (int i = 0; i < 4; i++) pthread_create(t + i, 0, work, 0);\n"
                          "for (int i = 0; i < 4; i++) pthread_join(t[i], 0); }");
    ck_assert_int_eq(number_at(check_json_of("hw.c '-DOUTER=sem_wait(&slots)'")->json, "states"),
                     number_at(check_json_of("hw.c -DOUTER=")->json, "states"));
}

void add_tests(TCase *tests)
{
    add_table_test(tests, a_task_may_stop_between_two_waits, rows);
    tcase_add_test(tests, two_waits_in_a_row_cost_the_states_of_one);
}
