/* Each property holding and failing, the classic mistakes, and the options that change a verdict.
 */
#include "tests/programs/homework.h"
#include "tests/support/suite.h"

#include <stdlib.h>

/* main runs `first`, starts the threads `one` and `two`, joins them, and runs `last`. */
#define THREADS(globals, first, one, two, last)                                                    \
    "pthread_mutex_t m, k; pthread_cond_t c; sem_t s; int n; " globals "\n"                        \
    "#define LOCK pthread_mutex_lock\n#define UNLOCK pthread_mutex_unlock\n"                       \
    "void *one(void *arg) { " one "; return NULL; }\n"                                             \
    "void *two(void *arg) { " two "; return NULL; }\n"                                             \
    "int main(void) { pthread_t a, b; " first ";\n"                                                \
    "  pthread_create(&a, NULL, one, NULL); pthread_create(&b, NULL, two, NULL);\n"                \
    "  pthread_join(a, NULL); pthread_join(b, NULL); " last "; }"

/* main runs `first` and forks. The parent waits for the child after its own part. */
#define FORKED(globals, first, child, parent)                                                      \
    globals "\nint main(void) { " first ";\n"                                                      \
            "  pid_t pid = fork(); if (pid == 0) { " child "; exit(0); }\n"                        \
            "  " parent "; wait(NULL); }"

// clang-format off
#define PETERSON(me, other) \
    "flag[" #me "] = 1; turn = " #other "; \nwhile (flag[" #other "] && turn == " #other ");\n n++; flag[" #me "] = 0"
#define PLAIN_PETERSON THREADS("int flag[2], turn;", "", PETERSON(0, 1), PETERSON(1, 0), "assert(n == 2)")
#define BACK_OFF(first, second) \
    "for (LOCK(&" #first "); pthread_mutex_trylock(&" #second "); LOCK(&" #first ")) UNLOCK(&" #first ");" \
    "UNLOCK(&m); UNLOCK(&k)"
#define SLEEPER THREADS("_Atomic int ready;", "", "ready = 1", "sleep(1); assert(ready)", "")
#define WAITS_WITH_IF THREADS("", "", "LOCK(&m); n = 1; pthread_cond_signal(&c); UNLOCK(&m)", \
    "LOCK(&m);\n if (!n) pthread_cond_wait(&c, &m);\n assert(n); UNLOCK(&m)", "")
#define SERVER "sem_t jobs;\nvoid *serve(void *arg) {\n for (;;)\n sem_wait(&jobs);\n}\n" \
    "void *ask(void *arg) { sem_post(&jobs); return NULL; }\n" \
    MAIN("pthread_t t, u; sem_init(&jobs, 0, 0); pthread_create(&t, 0, serve, 0);" \
         "pthread_create(&u, 0, ask, 0); pthread_join(u, 0); pthread_join(t, 0)")
#define BARGES THREADS("", "sem_init(&s, 0, 0)", "sem_wait(&s)", \
    "sleep(1); sem_post(&s); assert(sem_trywait(&s) < 0)", "")

static const struct homework rows[] = {
    /* no-deadlock */
    {"", THREADS("", "", "LOCK(&m); LOCK(&k); UNLOCK(&k); UNLOCK(&m)", "LOCK(&m); LOCK(&k); UNLOCK(&m); UNLOCK(&k)", ""), "", NULL},
    {"", THREADS("", "", "LOCK(&m); LOCK(&k); UNLOCK(&k); UNLOCK(&m)", "LOCK(&k); LOCK(&m); UNLOCK(&m); UNLOCK(&k)", ""),
     "no-deadlock", "Take the locks in the same order"},
    {"", THREADS("", "", "pthread_cond_signal(&c)", "LOCK(&m);\n pthread_cond_wait(&c, &m); UNLOCK(&m)", ""),
     "no-deadlock", "came while nobody was waiting"},
    {"", FORKED("int ends[2]; char byte;", "pipe(ends)", "read(ends[0], &byte, 1)", "close(ends[1])"),
     "no-deadlock", "only when every write end is closed"},
    {"", FORKED("void nothing(int signal) {}", "signal(SIGUSR1, nothing)", "pause()", "kill(pid, SIGUSR1)"),
     "no-deadlock", "wait with sigsuspend"},
    {"", MAIN("sem_t s; sem_init(&s, 0, 0); if (!fork()) sem_wait(&s)"), "no-deadlock clean-exit", NULL},
    {"", FORKED("sem_t s;", "sem_init(&s, 0, 0)", "sem_wait(&s)", "kill(pid, SIGTERM)"), "", NULL},
    {"", "void *f(void *arg) { pause(); }\n" MAIN("pthread_t t; pthread_create(&t, NULL, f, NULL)"), "", NULL},
    {"", FORKED("", "", "for (;;) puts(\"tick\")", ""), "", "the program never ends"},

    /* no-livelock */
    {"", THREADS("", "", BACK_OFF(m, k), BACK_OFF(k, m), ""), "no-livelock", "can stay in step"},
    {"", THREADS("", "", "LOCK(&m); n = 1; UNLOCK(&m)", "for (int seen = 0; !seen; UNLOCK(&m)) { LOCK(&m); seen = n; }", ""),
     "", NULL},

    /* no-data-race */
    {"", THREADS("", "", "LOCK(&m); n++; UNLOCK(&m)", "LOCK(&m); n++; UNLOCK(&m)", "assert(n == 2)"), "", NULL},
    {"", THREADS("atomic_int a1;", "", "a1++", "__sync_fetch_and_add((int *)&a1, 1)", "assert(a1 == 2)"), "", NULL},
    {"", THREADS("", "", "LOCK(&m); n++; UNLOCK(&m)", "LOCK(&k); n++; UNLOCK(&k)", "assert(n == 2)"),
     "no-data-race " CRASHES, "Hold the same lock"},
    {"", THREADS("char text[8];", "", "strcpy(text, \"one\")", "puts(text)", ""), "no-data-race", "data race on text"},
    {"", FORKED("struct { int pad; volatile int count; } *shared;", "shared = SHARED(8)", "shared->count++", "shared->count++"),
     "no-data-race", "data race on shared->count"},

    /* no-crash */
    {"", MAIN("*(int *)argv[1] = 1"), CRASHES, "follows a NULL pointer"},
    {"", MAIN("return 1 % (argc - 1) + 2 / (argc - 1)"), CRASHES, "divides by zero"},
    {"", MAIN("abort()"), CRASHES, "abort"},
    {"", MAIN("int *p = malloc(4); free(p); return *p"), CRASHES, "free"},
    {"", MAIN("int *p = malloc(4); free(p); free(p)"), CRASHES, "a second time"},
    {"", MAIN("int ends[2]; pipe(ends); close(ends[0]); write(ends[1], \"a\", 1)"), CRASHES, "SIGPIPE"},
    {"", FORKED("", "", "raise(SIGTERM)", ""), "", NULL},

    /* no-misuse */
    {"", MAIN("static sem_t s; sem_post(&s)"), "no-misuse", "is not initialised"},
    {"", MAIN("sem_t s; sem_init(&s, 0, 0); sem_destroy(&s); sem_post(&s)"), "no-misuse", "has been destroyed"},
    {"", THREADS("", "LOCK(&m)", "UNLOCK(&m)", "", ""), "no-misuse", "Only its holder may unlock"},
    {"", THREADS("", "LOCK(&m); pthread_mutex_destroy(&m)", "", "", ""), "no-misuse", "while it is in use"},
    {"", MAIN("static pthread_mutex_t m; static pthread_cond_t c; pthread_cond_timedwait(&c, &m, &(struct timespec){0})"),
     "no-misuse", "without holding"},
    {"", THREADS("", "", "", "", "pthread_join(a, NULL)"), "no-misuse", "has been joined already"},

    /* clean-exit */
    {"", MAIN("return 3"), "clean-exit", "a status other than 0"},
    {"", "void main() { puts(\"no status\"); }", "", NULL},
    {"", MAIN("fork()"), "clean-exit", "Call wait once for each fork"},
    {"", MAIN("sem_open(\"/left\", O_CREAT, 0600, 0)"), "clean-exit", "sem_unlink"},
    {"", MAIN("shmget(IPC_PRIVATE, 4, 0600)"), "clean-exit", "IPC_RMID"},

    /* The classic mistakes. */
    {"", FORKED("sem_t s;", "sem_init(&s, 1, 0)", "sem_post(&s)", "sem_wait(&s)"),
     "no-deadlock no-misuse", "is not in shared memory"},
    {"", FORKED("sem_t *s;", "sem_init(s = SHARED(32), 0, 0)", "sem_post(s)", "sem_wait(s)"),
     "no-misuse", "PTHREAD_PROCESS_SHARED"},
    {"", FORKED("sem_t *s;", "sem_init(s = SHARED(32), 1, 0)", "sem_post(s)", "sem_wait(s)"), "", NULL},
    {"", FORKED("int done;", "", "done = 1", "while (!done)"
     ";"), "no-deadlock", "its own copy of every global"},
    {"", "void *f(void *id) { return (void *)(long)*(int *)id; }\n"
     MAIN("pthread_t t[2]; for (int i = 0; i < 2; i++) pthread_create(t + i, NULL, f, &i);\n"
          "pthread_join(t[0], NULL); pthread_join(t[1], NULL)"), "no-data-race", "a variable of its own"},
    {"", MAIN("for (int i = 0; i < 2; i++)\n if (fork() == 0) puts(\"child\");\n if (argc) wait(NULL)"),
     "clean-exit", "goes on round its parent's loop"},
    {"", SLEEPER, CRASHES, "A sleep is no synchronisation"},
    {"--spurious", WAITS_WITH_IF, CRASHES, "so use while"},

    /* The options, each beside the same program without it. */
    {"", WAITS_WITH_IF, "", NULL},
    {"--trust-sleep", SLEEPER, "", NULL},
    {"", PLAIN_PETERSON, "no-data-race", "--atomic="},
    {"--atomic=flag,turn", PLAIN_PETERSON, "", "need _Atomic or fences"},
    {"", SERVER, "no-deadlock", "--idle=serve"},
    {"--idle=serve", SERVER, "", NULL},
    {"--idle=jobs", SERVER, "", NULL},
    {"--trust-sleep", BARGES, CRASHES, NULL},
    {"--trust-sleep --queues=fifo", BARGES, "", NULL},
    {"--trust-sleep --queues=any-waiter", BARGES, "", NULL},
    {"-DN=3 -lm -- 2 'and more'", MAIN("assert(atoi(argv[1]) + strlen(argv[2]) != N + 7)"), CRASHES, NULL},
    {"", MAIN("assert(rand() % 2)"), CRASHES, NULL},
    {"", MAIN("srand(time(NULL)); rand()"), "", "holds-within-bound"},

    /* C as students write it. */
    {"", "wait2(s) { return s; }\nmain() { return wait2(0) + toupper(0); }", "", NULL},
};
// clang-format on

START_TEST(a_program_gets_its_verdict_and_each_fault_replays)
{
    json_t *const report = assert_judged_rightly(&rows[_i]);
    const bool is_ok = !rows[_i].violated[0] || strcmp(rows[_i].violated, "clean-exit") == 0;

    ck_assert_str_eq(text_at(report, "verdict"), is_ok ? "ok" : "violated");
    assert_faults_replay(report);
}
END_TEST

START_TEST(clang_gives_the_same_verdict)
{
    ck_assert_int_eq(setenv("CC", "clang", 1), 0);
    assert_judged_rightly(&rows[_i]);
}
END_TEST

void add_tests(TCase *tests)
{
    add_table_test(tests, a_program_gets_its_verdict_and_each_fault_replays, rows);
    if (system("clang --version >/dev/null 2>&1") == 0)
        add_table_test(tests, clang_gives_the_same_verdict, rows);
}
