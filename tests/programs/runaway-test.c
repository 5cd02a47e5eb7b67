/* Programs that run away get a verdict or a stated limit, and nothing outlives the lab. */
#include "base/child.h"
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// clang-format off
static const struct {
    const char *options, *text;
    int status;
    const char *says;
} runaways[] = {
    {"", MAIN("*(long *)0x7000deadbee0 = 1"), 1, "leads nowhere"},
    {"", "int a[4];" MAIN("for (long i = 0;; i++) a[i] = -1"), 1, "no-crash"},
    {"", MAIN("int a[4]; memset(a, 1, 1000 * argc)"), 1, "no-crash"},
    {"", MAIN("memset(stdout, 1, 1L << 33)"), 1, "no-crash"},
    {"", MAIN("((void (*)(void))(long)argc)()"), 1, "no-crash"},
    {"", "int f(int n) { char a[999]; return f(n + 1) + a[n]; }" MAIN("f(0)"), 1, "overflows its stack"},
    {"--max-states=300", MAIN("for (;;) fork()"), 3, "more than 250 processes"},
    {"--max-states=300", "void *f(void *a) { pause(); }" MAIN("for (pthread_t t;;) pthread_create(&t, 0, f, 0)"),
     3, "more than 250 processes and threads"},
    {"", MAIN("for (;;) dup(0)"), 3, "more than 128 open descriptors"},
    {"", MAIN("for (;;) puts(\"again\")"), 0, "the program never ends"},
    {"--outputs --max-states=300", MAIN("for (;;) printf(\"%9999d\\n\", 0)"), 3, "prints more than 1 MB"},
    {"--max-states=300", MAIN("for (long i = 0;; i++) printf(\"%ld\\n\", i)"), 3, "--max-states"},
    {"--timeout=0.2", MAIN("for (long i = 0;; i++) sleep(i)"), 3, "the time ran out"},
    {"", MAIN("malloc(1L << 36)"), 3, "allocates more than"},
    {"", MAIN("assert(!malloc(-1) && errno == ENOMEM)"), 0, "verdict: ok"},
    {"", MAIN("ftruncate(creat(\"big\", 0600), 1L << 40)"), 3, "larger than 16 MB"},
};
// clang-format on

START_TEST(a_runaway_gets_a_verdict_or_a_stated_limit)
{
    write_program("hw.c", runaways[_i].text);

    const struct program *const check =
        run_shell("COLUMNS=500 exec \"$LAB_PROGRAM\" check hw.c %s", runaways[_i].options);
    assert_status(check, runaways[_i].status);
    assert_contains(check->out, runaways[_i].says);
}
END_TEST

/* It makes one of everything. The sizes tell its System V objects from any others. */
static const char untidy[] =
    MAIN("shmget(IPC_PRIVATE, MARK, 0600); semget(IPC_PRIVATE, MARK % 30000 + 1000, 0600);\n"
         "msgsnd(msgget(IPC_PRIVATE, 0600), (long[1000]){1}, MARK % 7000 + 1000, 0);\n"
         "sem_open(NAME, O_CREAT, 0600, 0); shm_open(NAME, O_CREAT | O_RDWR, 0600);\n"
         "mkfifo(\"fifo\", 0600); creat(\"file\", 0600); unlink(\"hw.c\");\n"
         "if (!fork()) { setsid(); for (;;) sleep(1000); }\n"
         "puts(\"ready\"); END");

static int count_objects(void)
{
    const long mark = getpid();

    return atoi(run_shell("awk '$4 == (FILENAME ~ /shm/ ? %ld : FILENAME ~ /sem/ ? %ld : %ld)' "
                          "/proc/sysvipc/shm /proc/sysvipc/sem /proc/sysvipc/msg | wc -l",
                          mark, mark % 30000 + 1000, mark % 7000 + 1000)
                    ->out);
}

static const char *prepare_untidy(const char *end)
{
    write_program("hw.c", untidy);
    ck_assert_int_eq(mkdir("temporary", 0700), 0);
    ck_assert_int_eq(setenv("TMPDIR", scratch_path("temporary"), 1), 0);
    return text_of("hw.c -DMARK=%ld -DNAME=\"/untidy-%ld\" -DEND=%s", (long)getpid(),
                   (long)getpid(), end);
}

/* Whatever the lab leaves running has become a child of the test. */
static void assert_nothing_is_left(void)
{
    while (child_wait(-1, NULL, 0) > 0)
        continue;
    ck_assert_int_eq(count_objects(), 0);
    ck_assert_str_eq(
        run_shell("ls -A . temporary; ls /dev/shm | grep 'untidy-%ld$'", (long)getpid())->out,
        ".:\nhw.c\ntemporary\nusual.h\n\ntemporary:\n");
}

START_TEST(a_check_a_replay_and_a_run_leave_nothing)
{
    const char *const arguments = prepare_untidy("abort()");
    const struct program *const check = run_lab("check %s --json", arguments);

    assert_status(check, 1);
    assert_nothing_is_left();
    assert_faults_replay(check->json);
    assert_nothing_is_left();
    assert_status(run_lab("%s --timeout=0.5", arguments), 1);
    assert_nothing_is_left();
}
END_TEST

static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGKILL};

START_TEST(a_signal_to_the_lab_leaves_nothing)
{
    struct program *const run = start_lab("%s --timeout=100", prepare_untidy("sleep(1000)"));

    await_output(run, "ready\n");
    ck_assert_int_eq(count_objects(), 3);
    ck_assert_int_eq(kill(-run->pid, endings[_i]), 0);
    finish_program(run);
    assert_status(run, -endings[_i]);
    assert_nothing_is_left();
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_runaway_gets_a_verdict_or_a_stated_limit, runaways);
    tcase_add_test(tests, a_check_a_replay_and_a_run_leave_nothing);
    add_table_test(tests, a_signal_to_the_lab_leaves_nothing, endings);
}
