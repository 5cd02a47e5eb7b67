/* Input, output and other executables; ordinary runs; and what is refused. */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

#include <sys/stat.h>

#define EITHER_ORDER MAIN("if (!fork()) return puts(\"child\"), 0; puts(\"parent\"); wait(NULL)")
#define UNFLUSHED MAIN("puts(\"once\"); if (fork()) wait(NULL)")
#define RECEIVER                                                                                   \
    MAIN("sem_t *s = sem_open(\"/s\", FLAGS, 0600, 0); assert(s != SEM_FAILED); sem_wait(s); "     \
         "sem_unlink(\"/s\")")

static void write_neighbours(void)
{
    write_program("sender.c", MAIN("sem_post(sem_open(argv[1], O_CREAT, 0600, 0))"));
    write_program("echo.c", MAIN("puts(argv[1])"));
    write_program("part.c", "int twice(int n) { return 2 * n; }");
    write_file("input", "20 22\n", 6);
    write_file("wanted", "child\nparent\n", 13);
    ck_assert_int_eq(mkdir("headers", 0700), 0);
    write_file("headers/size.h", "#define SIZE 4\n", 15);
}

// clang-format off
static const struct homework checks[] = {
    {"--outputs", EITHER_ORDER, "", "[\"child\\nparent\\n\", \"parent\\nchild\\n\"]"},
    {"--outputs", UNFLUSHED, "", "\"outputs\": [\"once\\n\"]"},
    {"--outputs --stdout=file", UNFLUSHED, "", "\"outputs\": [\"once\\nonce\\n\"]"},
    {"--outputs --stdin=input", MAIN("int a, b; scanf(\"%d%d\", &a, &b); printf(\"%d\", a + b)"), "", "[\"42\"]"},
    {"--outputs", MAIN("printf(\"%d\", getchar())"), "", "[\"-1\"]"},
    {"--expect=wanted", EITHER_ORDER, "output-accepted", "as line 1 the program prints"},
    {"--expect=wanted", MAIN("if (!fork()) return puts(\"child\"), 0; wait(NULL); puts(\"parent\")"), "", NULL},
    {"--judge='sort | cmp - wanted'", EITHER_ORDER, "", NULL},
    {"--judge='head -n 1 | grep -q child'", EITHER_ORDER, "output-accepted", "the judge does not accept"},
    {"-DFLAGS=O_CREAT --with='sender.c /s'", RECEIVER, "", NULL},
    {"-DFLAGS=0 --with='sender.c /s'", RECEIVER, "no-crash clean-exit", NULL},
    {"--outputs --exec=echo.c", MAIN("execl(\"./echo\", \"echo\", \"hello\", NULL); abort()"), "", "[\"hello\\n\"]"},
    {"--outputs part.c -Iheaders", "#include <size.h>\nint twice(int);" MAIN("printf(\"%d\", twice(SIZE))"), "", "[\"8\"]"},
};
// clang-format on

START_TEST(an_option_has_its_effect_in_the_check_and_in_the_replay)
{
    write_neighbours();
    assert_faults_replay(assert_judged_rightly(&checks[_i]));
}
END_TEST

START_TEST(require_decides_the_exit_status)
{
    write_program("hw.c", MAIN("fork()"));
    assert_status(run_lab("check hw.c"), 0);
    assert_status(run_lab("check hw.c --require=no-deadlock,clean-exit"), 1);
}
END_TEST

START_TEST(an_ordinary_run_shows_the_output_and_its_seed_repeats_it)
{
    bool saw[2] = {false, false};

    write_program("hw.c", EITHER_ORDER);
    for (int seed = 1; seed < 40 && !(saw[0] && saw[1]); seed++) {
        const struct program *const run = run_lab("hw.c --seed=%d", seed);
        const bool child_first = strstr(run->out, "child\nparent\n");

        assert_status(run, 0);
        if (!saw[child_first])
            assert_contains(run_lab("hw.c --seed=%d", seed)->out,
                            child_first ? "child\nparent\n" : "parent\nchild\n");
        saw[child_first] = true;
    }
    ck_assert(saw[0] && saw[1]);
}
END_TEST

START_TEST(an_ordinary_run_diagnoses_a_hang)
{
    write_program("hw.c", MAIN("sem_t never; sem_init(&never, 0, 0);\nsem_wait(&never)"));

    const struct program *const run = run_lab("hw.c");
    assert_status(run, 1);
    assert_contains(run->out, "no-deadlock");
    assert_contains(run->out, "hw.c:3");
}
END_TEST

START_TEST(a_page_keeps_what_the_program_printed_as_text)
{
    write_program("hw.c", MAIN("puts(\"</script><b>\"); abort()"));
    assert_status(run_lab("check hw.c --html=page.html"), 1);
    assert_contains(read_file("page.html"), "no-crash");
    assert_lacks(read_file("page.html"), "</script><b>");
}
END_TEST

/* With no sites in it, a schedule does not depend on the compiler. */
#define LOCKER "pthread_mutex_lock(m + i); pthread_mutex_lock(m + !i); _exit(0)"
#define TWO_LOCKS                                                                                  \
    "pthread_mutex_t m[2]; void *f(void *i_) { long i = (long)i_; " LOCKER                         \
    "; }\n" MAIN("pthread_t t; pthread_create(&t, NULL, f, NULL); f((void *)1)")

static const struct {
    const char *schedule;
    int status;
    const char *says;
} schedules[] = {
    {"v1:0x3,1x2", 1, "circular wait"},
    {"v1:0x5", 0, "exit 0"},
    {"v1:0x2", 0, "stopped by the lab"},
    {"v1:", 0, "stopped by the lab"},
    {"v1:@2147483647:1.1,@5.0loop,@clock,0x5", 0, "exit 0"},
    {"v1:0x3,1x3", 2, "move 6, '1', is not possible"},
    {"v1:0x6", 2, "move 6"},
    {"v1:255", 2, "move 1"},
    {"v1:0v7", 2, "move 1"},
    {"v1:0,0t", 2, "move 2"},
    {"v1:0,0a", 2, "move 2"},
    {"v1:0,f0", 2, "move 2"},
    {"v1:0,s0", 2, "move 2"},
    {"v1:0,loop,0", 2, "is not possible"},
    {"v1:0x3,1x", 2, "malformed"},
    {"v1:@", 2, "malformed"},
    {"v1:256", 2, "malformed"},
    {"0x3", 2, "v1:"},
};

START_TEST(a_schedule_is_followed_or_refused)
{
    write_program("hw.c", TWO_LOCKS);

    const struct program *const run = run_lab("hw.c --schedule=%s", schedules[_i].schedule);
    assert_status(run, schedules[_i].status);
    assert_contains(run->status == 2 ? run->err : run->out, schedules[_i].says);
}
END_TEST

// clang-format off
static const struct {
    const char *options, *text, *says;
} refusals[] = {
    {"", MAIN("\nsocket(1, 1, 0)"), "hw.c:3 uses socket, which the lab does not model"},
    {"", MAIN("\n\ninotify_init()"), "hw.c:4 uses inotify_init"},
    {"", MAIN("\nexeclp(\"ls\", \"ls\", NULL)"), "hw.c:3 uses exec to run 'ls'"},
    {"", MAIN("\nsyscall(9999)"), "hw.c:3 uses syscall"},
    {"", MAIN("\nsem_wiat(NULL)"), "hw.c:3 uses sem_wiat, which is not defined anywhere"},
    {"", MAIN("int int"), "hw.c:2"},
    {"", "int helper(void) { return 0; }", "main"},
    {"missing.c", MAIN(""), "missing.c"},
    {"--stdin=missing", MAIN(""), "--stdin: cannot read missing"},
    {"--expect=missing", MAIN(""), "--expect: cannot read missing"},
    {"--judge=./missing", MAIN(""), "--judge: cannot run"},
    {"--with=", MAIN(""), "--with"},
    {"--require=fairness", MAIN(""), "'fairness' is no property"},
    {"--timeout=0", MAIN(""), "above 0"},
    {"3", MAIN(""), "go after '--'"},
    {"-D", MAIN(""), "-D needs a value"},
};
// clang-format on

START_TEST(what_cannot_be_checked_is_refused_with_its_cause)
{
    write_program("hw.c", refusals[_i].text);

    const struct program *const check = run_lab("check hw.c %s", refusals[_i].options);
    assert_status(check, 2);
    assert_contains(check->err, refusals[_i].says);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, an_option_has_its_effect_in_the_check_and_in_the_replay, checks);
    tcase_add_test(tests, require_decides_the_exit_status);
    tcase_add_test(tests, an_ordinary_run_shows_the_output_and_its_seed_repeats_it);
    tcase_add_test(tests, an_ordinary_run_diagnoses_a_hang);
    tcase_add_test(tests, a_page_keeps_what_the_program_printed_as_text);
    add_table_test(tests, a_schedule_is_followed_or_refused, schedules);
    add_table_test(tests, what_cannot_be_checked_is_refused_with_its_cause, refusals);
}
