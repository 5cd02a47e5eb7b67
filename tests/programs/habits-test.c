/* What students' programs really do: each row is a habit, and what the lab must make of it. */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

static const struct habit {
    const char *name, *code;
    const char *broken;        /* the properties that are violated */
    const char *says, *spares; /* words that the report has, and that it has not; or NULL */
    const char *other;         /* the code of other.c, or NULL */
    const char *options;
} habits[] = {
    // clang-format off
    {"printing a string that may still be empty",
     "int main(void) { char *note = SHARED(9);\n"
     "  if (fork()) { strcpy(note, \"hello\"); wait(NULL); } else printf(\"%s\\n\", note); }",
     .broken = "no-data-race"},
    {"fputs of such a string",
     "int main(void) { char *note = SHARED(9);\n"
     "  if (fork()) { note[0] = 'a'; wait(NULL); } else fputs(note, stdout); }",
     .broken = "no-data-race"},
    {"printing only the start of a string",
     "int main(void) { char *note = SHARED(9); strcpy(note, \"abcdef\");\n"
     "  if (fork()) { note[3] = 'x'; wait(NULL); } else printf(\"%d%% %.3s %.*s\", 1, note, 2, note); }",
     .broken = ""},
    {"writing as many bytes as a failed read gave",
     "int main(void) { char bytes[9];\n"
     "  assert(write(1, bytes, read(77, bytes, 9)) == -1 && errno == EFAULT); }",
     .broken = ""},
    {"returning from main while threads use its locals",
     "void *work(void *id) { assert(*(int *)id == 7); return id; }\n"
     "int main(void) { int ids[64]; pthread_t t;\n"
     "  for (int i = 0; i < 64; i++) ids[i] = 7;\n"
     "  for (int i = 0; i < 64; i += 21) pthread_create(&t, NULL, work, &ids[i]); }",
     .broken = ""},
    {"polling with sleeps in a program that reads the clock",
     "_Atomic int ready; void *poll_it(void *arg) { while (!ready) usleep(1000); return arg; }\n"
     "int main(void) { pthread_t t; time(NULL); pthread_create(&t, NULL, poll_it, NULL);\n"
     "  time(NULL); pthread_join(t, NULL); }",
     .broken = "no-deadlock"},
    {"printing while it waits for a global",
     "int ready; int main(void) { if (!fork()) exit(ready = 0);\n"
     "  while (!ready)\n puts(\"waiting\"); }",
     .broken = "no-deadlock", .says = "its own copy"},
    {"attaching one segment twice",
     "int main(void) { int id = shmget(IPC_PRIVATE, 4, 0600), *a = shmat(id, 0, 0), *b = shmat(id, 0, 0);\n"
     "  shmctl(id, IPC_RMID, NULL); assert(a != b); if (!fork()) exit(*a = 0); *b = 1; wait(NULL); }",
     .broken = "no-data-race"},
    {"drawing until the number is new",
     "int used[6]; int main(void) { for (int i = 0, x; i < 6; used[x] = ++i)\n"
     "  do x = rand() % 6; while (used[x]); }",
     .broken = "", .says = "one fixed sequence"},
    {"waiting inside the mutex, with a main that sleeps and exits",
     "pthread_mutex_t m; sem_t full; void *take(void *arg) { pthread_mutex_lock(&m); sem_wait(&full); return arg; }\n"
     "void *give(void *arg) { pthread_mutex_lock(&m); sem_post(&full); pthread_mutex_unlock(&m); return arg; }\n"
     "int main(void) { pthread_t t; sem_init(&full, 0, 0);\n"
     "  pthread_create(&t, 0, take, 0); pthread_create(&t, 0, give, 0); sleep(5); }",
     .broken = "", .says = "can be stuck by the time"},
    {"using what a failed shmat gave",
     "int main(void) { *(int *)shmat(12345, NULL, 0) = 1; }",
     .broken = "no-crash clean-exit", .says = "the pointer -1"},
    {"signals with values, in a queue",
     "int got[4], count;\n"
     "void note(int s, siginfo_t *info, void *c) { got[count++] = info->si_value.sival_int;\n"
     "  assert(info->si_code == SI_QUEUE && info->si_pid == getpid()); }\n"
     "int main(void) { struct sigaction action = {.sa_sigaction = note, .sa_flags = SA_SIGINFO};\n"
     "  sigset_t all; sigfillset(&all); sigprocmask(SIG_BLOCK, &all, NULL);\n"
     "  sigaction(SIGUSR1, &action, NULL); sigaction(SIGRTMIN, &action, NULL);\n"
     "  for (int i = 0; i < 4; i++) sigqueue(getpid(), i < 2 ? SIGUSR1 : SIGRTMIN, (union sigval){i + 1});\n"
     "  sigprocmask(SIG_UNBLOCK, &all, NULL); sleep(1); sleep(1);\n"
     "  assert(count == 3 && got[0] + got[1] + got[2] == 1 + 3 + 4); return 1; }",
     .broken = "clean-exit"},
    {"a child's status from SIGCHLD, waitid and wait3",
     "#include <sys/resource.h>\n"
     "int main(void) { siginfo_t info; struct rusage usage; int status; sigset_t set;\n"
     "  sigemptyset(&set); sigaddset(&set, SIGCHLD); sigprocmask(SIG_BLOCK, &set, NULL);\n"
     "  pid_t child = fork(); if (!child) exit(5);\n"
     "  sigwaitinfo(&set, &info); assert(info.si_status == 5 && info.si_code == CLD_EXITED);\n"
     "  if (!(child = fork())) raise(SIGTERM);\n"
     "  waitid(P_PID, child, &info, WEXITED); assert(info.si_status == SIGTERM && info.si_pid == child);\n"
     "  wait3(&status, 0, &usage); assert(WEXITSTATUS(status) == 5); return 1; }",
     .broken = "clean-exit"},
    {"asking about time and processors",
     "#include <sys/resource.h>\n"
     "int main(void) { struct rusage usage; cpu_set_t set; char text[26], *rest = text; time_t zero = 0;\n"
     "  assert(getrusage(RUSAGE_SELF, &usage) == 0 && sched_getaffinity(0, sizeof set, &set) == 0);\n"
     "  assert(CPU_ISSET(sched_getcpu(), &set) && mktime(gmtime(&zero)) == 0);\n"
     "  ctime_r(&zero, text); assert(strcmp(strsep(&rest, \" \"), \"Thu\") == 0); return 1; }",
     .broken = "clean-exit"},
    {"giving up with error",
     "#include <error.h>\n"
     "int main(void) { error(0, 0, \"first\"); error(3, ENOENT, \"second\"); abort(); }",
     .broken = "clean-exit", .says = "exits with status 3", .options = "--require=clean-exit"},
    {"a daemon's chdir",
     "int main(void) { assert(chdir(\"/\") == 0 && chdir(\"/no such folder\") == -1); }",
     .broken = ""},
    {"an executable with an extension",
     "int main(void) { execl(\"./other.out\", \"other\", NULL); abort(); }",
     .broken = "", .other = "int main(void) { return 0; }", .options = "--exec=other.c"},
    {"a signal before its handler",
     "void nothing(int s) {}\n"
     "int main(void) { int *done = SHARED(4); pid_t child = fork();\n"
     "  if (!child) { signal(SIGUSR1, nothing); *done = 1; exit(0); }\n"
     "  kill(child, SIGUSR1); wait(NULL); while (!*done) continue; }",
     .broken = "no-deadlock", .says = "no handler yet", .spares = "own copy"},
    {"spinning on a global after fork",
     "int done;\n"
     "int main(void) { if (fork()) while (!done) continue; done = 1; }",
     .broken = "no-deadlock", .says = "own copy"},
    {"one half of a pair of programs",
     "int main(void) { mkfifo(\"fifo\", 0600); open(\"fifo\", O_RDONLY); }",
     .broken = "no-deadlock", .says = "--with=", .spares = "server"},
    {"colours, and a function's name at the start of a sentence",
     "void *my_thread(void *p) { puts(\"\\033[1;31mred\\033[0m\\r\"); abort(); }\n"
     "int main(void) { pthread_t t; pthread_create(&t, NULL, my_thread, NULL); pthread_join(t, NULL); }",
     .broken = "no-crash clean-exit", .says = "\"red\\r\"", .spares = "My_thread"},
    {"a name with no room for its end",
     "int main(void) { char name[4] = \"/box\"; shm_open(name, O_RDONLY, 0); }",
     .broken = "no-misuse", .says = "array is too short"},
    {"such a name in a global, given to fopen",
     "struct { char name[3], rest[2]; } file = {\"log\", \"s\"};\n"
     "int main(void) { fopen(file.name, \"r\"); }",
     .broken = "no-misuse"},
    {"names that just fit",
     "union { char small[2], large[5]; } both = {.large = \"/box\"};\n"
     "int main(int count, char **words) { char exact[5] = \"/box\", rows[2][3] = {\"/a\", \"/b\"}, sized[count + 4];\n"
     "  char *names[] = {exact, rows[1], both.large, strcpy(sized, exact), strdup(exact), words[0]};\n"
     "  for (int i = 0; i < 6; i++) shm_open(names[i], O_RDONLY, 0); }",
     .broken = ""},
    {"turning a queue's waiting off and on",
     "#include <mqueue.h>\n"
     "int main(void) { struct mq_attr old; char text[8192]; mqd_t q = mq_open(\"/q\", O_RDWR | O_CREAT, 0600, NULL);\n"
     "  assert(mq_setattr(q, &(struct mq_attr){.mq_flags = O_APPEND}, NULL) == -1 && errno == EINVAL);\n"
     "  assert(mq_setattr(q, &(struct mq_attr){.mq_flags = O_NONBLOCK}, &old) == 0 && old.mq_flags == 0);\n"
     "  assert(mq_receive(q, text, sizeof text, NULL) == -1 && errno == EAGAIN);\n"
     "  mq_setattr(q, &old, NULL); mq_receive(q, text, sizeof text, NULL); abort(); }",
     .broken = "no-deadlock"},
    // clang-format on
};

static char *on_one_line(char *text)
{
    for (char *end = text; (end = strchr(end, '\n'));)
        *end = ' ';
    return text;
}

START_TEST(a_habit_gets_its_verdict_and_its_words)
{
    const struct habit *const habit = &habits[_i];
    const char *const arguments = text_of("habit.c %s", habit->options ? habit->options : "");

    write_program("habit.c", habit->code);
    if (habit->other)
        write_program("other.c", habit->other);

    json_t *const report = check_json_of(arguments)->json;
    ck_assert_str_ne(text_at(report, "verdict"), "invalid");

    const char *const broken = properties_that(report, "violated");

    ck_assert_msg(strcmp(broken, habit->broken) == 0, "%s breaks: %s", habit->name, broken);
    ck_assert_str_eq(properties_that(report, "unknown"), "");
    assert_faults_replay(report);
    if (!habit->says)
        return;

    const char *const text = on_one_line(run_lab("check %s", arguments)->out);
    assert_contains(text, habit->says);
    if (habit->spares)
        assert_lacks(text, habit->spares);
}
END_TEST

static const struct {
    const char *code, *says;
} refused[] = {
    {"int main(void) { system(\"clear\"); }", "habit.c:2 uses system"},
    {"int main(void) { execlp(\"ls\", \"ls\", NULL); }", "habit.c:2 uses exec to run 'ls'"},
    {"int main(void) { execl(\"./b.out\", \"b\", NULL); }", "--exec=b.c"},
    {"int main(void) { chdir(\"/\"); fopen(\"log\", \"w\"); }", "a relative path after chdir"},
    {"#include <mqueue.h>\n"
     "int main(void) { char text[8192]; mqd_t q = mq_open(\"/q\", O_RDWR | O_CREAT, 0600, NULL);\n"
     "  if (fork()) mq_receive(q, text, sizeof text, NULL);\n"
     "  else mq_setattr(q, &(struct mq_attr){.mq_flags = O_NONBLOCK}, NULL); }",
     "that another task waits on"},
    {"int main(void) { union semun argument; }", "does not compile"},
};

START_TEST(what_cannot_be_checked_is_refused_by_name)
{
    write_program("habit.c", refused[_i].code);

    const struct program *const check = run_lab("check habit.c");
    assert_status(check, 2);
    assert_contains(check->err, refused[_i].says);
    assert_lacks(check->err, "-Wno-");
}
END_TEST

START_TEST(a_deep_deadlock_is_found_while_main_ticks)
{
    // clang-format off
    write_program("habit.c",
     "pthread_mutex_t m[20]; void *eat(void *arg) { long i = (long)arg; for (int k = 0; k < 3; k++) {\n"
     "  pthread_mutex_lock(m + i % 5); pthread_mutex_lock(m + (i + 1) % 5);\n"
     "  pthread_mutex_unlock(m + i % 5); pthread_mutex_unlock(m + (i + 1) % 5); } return arg; }\n"
     "int main(void) { pthread_t t; for (long i = 0; i < 40; i++) pthread_create(&t, 0, eat, (void *)i);\n"
     "  for (;;) { puts(\"tick\"); sleep(1); } }");
    // clang-format on

    const struct program *const check = run_lab("check habit.c --max-states=100");
    assert_status(check, 1);
    assert_contains(check->out, "circular wait");
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_habit_gets_its_verdict_and_its_words, habits);
    add_table_test(tests, what_cannot_be_checked_is_refused_by_name, refused);
    tcase_add_test(tests, a_deep_deadlock_is_found_while_main_ticks);
}
