/* Faults that show only if a task stops between a post and what it does next. The search would take
 * the two as one step, so each row needs it to notice one kind of conflict. */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

/* The other task runs `first`, posts, and runs `then`. After `before`, main starts it, waits for
 * the post, and runs `after`. */
static const struct row {
    bool is_thread;
    const char *before, *first, *then, *after, *violated;
} rows[] = {
    // clang-format off
    {false, "", "", "*x = 1", "assert(*x); wait(NULL)", "no-data-race " CRASHES},
    {false, "", "", "sem_post(s + 1)", "assert(sem_trywait(s + 1) == 0); wait(NULL)", CRASHES},
    {false, "", "", "", "assert(waitpid(pid, NULL, WNOHANG) > 0)", CRASHES},
    {false, "", "", "", "siginfo_t i = {0}; waitid(P_ALL, 0, &i, WEXITED | WNOHANG); assert(i.si_pid)", CRASHES},
    {false, "signal(SIGCHLD, SIG_IGN)", "", "", "assert(kill(pid, 0) < 0)", CRASHES},
    {false, "signal(SIGCHLD, SIG_IGN)", "", "", "assert(getpgid(pid) < 0)", CRASHES},
    {false, "", "n = getpid(); if (!fork()) { sem_wait(s); assert(getppid() != n); _exit(0); } sem_post(s)",
     "", "wait(NULL)", CRASHES},
    {false, "", "", "", "signal(SIGCHLD, note); wait(NULL); assert(!noted)", CRASHES},
    {false, "signal(SIGUSR1, note)", "", "n = noted; assert(n == noted)", "kill(pid, SIGUSR1); wait(NULL)", "no-crash"},
    {false, "", "", "*x = 1", "kill(pid, SIGKILL); wait(NULL); assert(*x)", CRASHES},
    {false, "n = creat(\"f\", 0600)", "", "write(n, \"a\", 1)",
     "kill(pid, SIGKILL); wait(NULL); assert(lseek(n, 0, SEEK_END) == 1)", CRASHES},
    {false, "n = creat(\"f\", 0600)", "", "lseek(n, 1, SEEK_SET)", "assert(lseek(n, 0, SEEK_CUR) == 1); wait(NULL)", CRASHES},
    {false, "n = creat(\"f\", 0600)", "", "ftruncate(n, 0)",
     "write(n, \"a\", 1); wait(NULL); assert(lseek(n, 0, SEEK_END) == 1)", CRASHES},
    {false, "", "", "alarm(1); *x = 1", "wait(NULL); assert(*x)", CRASHES},
    {false, "pipe2(x, O_NONBLOCK)", "", "", "close(x[1]); assert(read(x[0], &n, 1) == 0); wait(NULL)", CRASHES},
    {false, "", "flock(creat(\"f\", 0600), LOCK_EX)", "",
     "assert(flock(creat(\"f\", 0600), LOCK_EX | LOCK_NB) == 0); wait(NULL)", CRASHES},
    {false, "n = open(\"f\", O_CREAT | O_RDWR, 0600); x = mmap(0, 4, PROT_WRITE, MAP_SHARED, n, 0)", "",
     "ftruncate(n, 4)", "*x = 1; wait(NULL)", CRASHES},
    {false, "x = shmat(n = shmget(IPC_PRIVATE, 4, 0600), 0, 0); shmctl(n, IPC_RMID, 0)", "", "",
     "shmdt(x); assert(shmat(n, 0, 0) == (void *)-1); wait(NULL)", CRASHES},

    {true, "", "", "sem_post(s + 1)", "sem_destroy(s + 1); pthread_join(t, 0)", "no-misuse"},
    {true, "", "", "n = *x", "munmap(x, 64); pthread_join(t, 0)", CRASHES},
    {true, "", "int local = 1; x = &local", "", "n = *x; pthread_join(t, 0)", CRASHES},
    {true, "", "", "n = dup(0)", "int mine = dup(0); pthread_join(t, 0); assert(n < mine)", CRASHES},
    {true, "sem_open(\"/a\", O_CREAT, 0600, 0)", "", "sem_unlink(\"/a\")", "", "clean-exit"},
    {true, "if (fork()) { wait(NULL); assert(*x); return 0; }", "", "*x = 1", "", CRASHES},
    {true, "", "", "usleep(1)", "void *how; pthread_cancel(t); pthread_join(t, &how); assert(!how)", CRASHES},
    {true, "", "pthread_detach(pthread_self())", "", "assert(pthread_cancel(t) == ESRCH)", CRASHES},
    {true, "signal(SIGUSR1, note)", "", "", "pthread_kill(t, SIGUSR1); pthread_join(t, 0); assert(!noted)", CRASHES},
    {true, "n = gettid(); atexit(expect_main)", "", "", "pthread_exit(NULL)", CRASHES},
    {true, "", "pthread_mutex_lock(&m)", "pthread_mutex_unlock(&m)",
     "if (!fork()) _exit(pthread_mutex_lock(&m)); wait(NULL); pthread_join(t, 0)", "no-deadlock"},
    // clang-format on
};

START_TEST(a_task_may_stop_just_after_a_post)
{
    const struct row *const row = &rows[_i];
    const char *const text =
        text_of("sem_t *s; int *x, n, pid; volatile int noted; pthread_t t; pthread_mutex_t m;\n"
                "void note(int signal) { noted = 1; }\n"
                "void expect_main(void) { assert(gettid() == n); }\n"
                "void *other(void *unused) { %s; sem_post(s); %s; return NULL; }\n"
                "int main(void) {\n"
                "  s = SHARED(64); x = SHARED(64); sem_init(s, 1, 0); sem_init(s + 1, 1, 0);\n"
                "  %s; %s; sem_wait(s); %s;\n"
                "}",
                row->first, row->then, row->before,
                row->is_thread ? "pthread_create(&t, NULL, other, NULL)"
                               : "if (!(pid = fork())) { other(NULL); _exit(0); }",
                row->after);

    assert_judged_rightly(&(struct homework){"", text, row->violated, NULL});
}
END_TEST

/* No random schedule alternates so strictly, so the conflict has to be found in the graph. */
START_TEST(a_race_that_needs_one_schedule_in_millions_is_found)
{
    assert_judged_rightly(&(struct homework){
        "",
        "atomic_int turns; int n;\n"
        "void *play(void *me) { int alternates = 1;\n"
        "  for (int i = 0; i < 14; i++) alternates &= turns++ == 2 * i + (long)me;\n"
        "  if (alternates) n++; return NULL; }\n" MAIN(
            "pthread_t t; pthread_create(&t, NULL, play, NULL); play((void *)1); pthread_join(t, "
            "NULL)"),
        "no-data-race", "data race on n"});
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_race_that_needs_one_schedule_in_millions_is_found);
    add_table_test(tests, a_task_may_stop_just_after_a_post, rows);
}
