/* --step for a whole program, with keys from a pipe. */
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <string.h>

static const char opposite_orders[] = "#include <pthread.h>\n"
                                      "pthread_mutex_t m[2];\n"
                                      "void *take(void *first) {\n"
                                      "    pthread_mutex_lock(&m[(long)first]);\n"
                                      "    pthread_mutex_lock(&m[1 - (long)first]);\n"
                                      "    pthread_mutex_unlock(&m[0]);\n"
                                      "    pthread_mutex_unlock(&m[1]);\n"
                                      "    return 0;\n"
                                      "}\n"
                                      "int main(void) {\n"
                                      "    pthread_t other;\n"
                                      "    pthread_create(&other, 0, take, (void *)1);\n"
                                      "    take(0);\n"
                                      "    return pthread_join(other, 0);\n"
                                      "}\n";

static const char two_children[] = "#include <assert.h>\n"
                                   "#include <sys/wait.h>\n"
                                   "#include <unistd.h>\n"
                                   "int main(void) {\n"
                                   "    pid_t first = fork();\n"
                                   "    if (!first || !fork())\n"
                                   "        _exit(0);\n"
                                   "    assert(wait(0) == first);\n"
                                   "}\n";

static const char alarmed[] = "#include <unistd.h>\n"
                              "int main(void) { alarm(5); return pause(); }\n";

static const struct {
    const char *source, *keys, *path, *expected;
} cases[] = {
    {opposite_orders, "00101", "properties.no-deadlock", "violated"},
    {opposite_orders, "00101u", "verdict", "ok"},
    {opposite_orders, "00101ur", "properties.no-deadlock", "violated"},
    {opposite_orders, "h>", "properties.no-deadlock", "violated"},
    {opposite_orders, "00101<000000111111 00", "properties.no-deadlock", "held"},
    {two_children, "000 11 22 01 0", "properties.no-crash", "held"},
    {two_children, "000 11 22 02 0", "properties.no-crash", "violated"},
    {alarmed, "00a", "properties.clean-exit", "violated"},
};

static struct program *step(const char *source, const char *keys, const char *options)
{
    const char *const path = scratch_path("program.c");

    write_file(path, source, strlen(source));
    return run_shell("echo '%s' | $LAB_PROGRAM %s --step %s", keys, path, options);
}

START_TEST(the_keys_decide_what_happens)
{
    const struct program *run = step(cases[_i].source, cases[_i].keys, "--json");

    ck_assert_msg(run->json, "%s", run->err);
    ck_assert_str_eq(text_at(run->json, cases[_i].path), cases[_i].expected);
}
END_TEST

START_TEST(a_schedule_can_be_walked_and_locks_show_their_holders)
{
    const struct program *run = step(opposite_orders, "<\n>", "--schedule=v1:0x2,1,0,1");

    assert_status(run, 1);
    ck_assert_ptr_nonnull(strstr(run->out, "5 steps lie ahead"));
    ck_assert_ptr_nonnull(strstr(run->out, "m[0] = main"));
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, the_keys_decide_what_happens, cases);
    tcase_add_test(tests, a_schedule_can_be_walked_and_locks_show_their_holders);
}
