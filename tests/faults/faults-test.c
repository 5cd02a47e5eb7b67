/* Each call that can fail does so, at each place in turn. The program must name it, exit with 4,
 * and leave nothing behind. $LAB_FAULT_VISITS also fails later visits to each place. */
#include "tests/faults/fault.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct {
    const char *name; /* as the message must have it */
    int reason;
} calls[CALL_COUNT] = {
    [CALL_SHM_OPEN] = {"shm_open", EMFILE}, [CALL_POSIX_FALLOCATE] = {"posix_fallocate", ENOSPC},
    [CALL_MMAP] = {"mmap", ENOMEM},         [CALL_SEM_OPEN] = {"sem_open", ENOSPC},
    [CALL_FORK] = {"fork", EAGAIN},         [CALL_WRITE] = {"write", ENOSPC},
    [CALL_ALLOCATION] = {"alloc", ENOMEM},
};

#define WITHOUT(call) (1U << CALL_##call)

static const struct command {
    const char *words;
    int status;      /* when nothing fails */
    unsigned unused; /* the calls that it need not make */
    bool slow;       /* left out unless $LAB_FAULT_VISITS is set */
} commands[] = {
    {"barber --pace=0 --barbers=2 --customers=2 --events=events.jsonl", 0, 0, false},
    {"mutex --solution=semaphore --pace=0 --procs=2 --rounds=1 --json", 0, 0, true},
    {"mutex --solution=semaphore --procs=2 --schedule=v1:0x2,1", 0, 0, false},
    {"mutex --solution=hyman --schedule=v1:0,1x4,0x2,1x2 --json", 1, WITHOUT(SEM_OPEN), true},
    {"check mutex --solution=hyman", 1, WITHOUT(SEM_OPEN) | WITHOUT(FORK), false},
    {"check barber --solution=getvalue --json", 1, WITHOUT(SEM_OPEN) | WITHOUT(FORK), true},
    {"fork-tree --shape=a(b(d),c) --json", 0, WITHOUT(SEM_OPEN), false},
    {"fork-tree --shape=loop --forks=2", 0, WITHOUT(SEM_OPEN), true},
    {"bench --baseline=semaphore --solution=semaphore --procs=2 --trials=1 --duration=0.001", 0, 0,
     false},
    {"bench --solution=manager --procs=1 --trials=1 --duration=0.001 --json", 0, WITHOUT(SEM_OPEN),
     true},
    {"check mutex --solution=./tas.c", 0, WITHOUT(SEM_OPEN), true},
};

static struct fault *share_fault(void)
{
    const char *path = scratch_path("fault");
    const int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

    ck_assert_int_eq(ftruncate(fd, sizeof(struct fault)), 0);

    struct fault *fault = mmap(NULL, sizeof *fault, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    ck_assert(fault != MAP_FAILED && close(fd) == 0 && setenv("LAB_FAULT", path, 1) == 0);
    return fault;
}

static void move_to_scratch(void)
{
    const char *faulty =
        text_of("%s/tests/faults/faulty-lab", dirname(text_of("%s", lab_program())));
    const char *source = read_file(source_path("problems/mutex/atomic/tas.c"));

    write_file(scratch_path("tas.c"), source, strlen(source));
    ck_assert(setenv("LAB_PROGRAM", faulty, 1) == 0 &&
              setenv("TMPDIR", scratch_path("tmp"), 1) == 0 && chdir(scratch_path(".")) == 0);
}

static void judge(const struct program *run, const struct command *command, enum call call,
                  int chance)
{
    const char *failure = strstr(run->err, "run-problem: ");

    ck_assert_msg(run->status == 4 && failure && strstr(failure, calls[call].name) &&
                      strstr(failure, strerror(calls[call].reason)) &&
                      !strstr(failure + 1, "run-problem: ") && !strstr(run->err, "Sanitizer"),
                  "%s, with %s %d failing: status %d: %.1500s", command->words, calls[call].name,
                  chance, run->status, run->err);
    if (call != CALL_WRITE && strstr(command->words, "--json")) {
        ck_assert_msg(run->json, "%s %d: not JSON: %.900s", calls[call].name, chance, run->out);
        ck_assert_str_eq(text_at(run->json, "verdict"), "failed");
    }
}

START_TEST(a_failed_call_is_named_and_leaves_nothing)
{
    const struct command *command = &commands[_i / CALL_COUNT];
    const enum call call = (enum call)(_i % CALL_COUNT);
    const char *asked = getenv("LAB_FAULT_VISITS");
    const int visits = asked ? (int)strtol(asked, NULL, 10) : call == CALL_ALLOCATION ? 1 : 2;
    struct fault *fault = share_fault();

    move_to_scratch();
    for (int chance = 1;; chance++) {
        *fault = (struct fault){.call = call, .visits = visits, .chance = chance};
        ck_assert_int_eq(mkdir(getenv("TMPDIR"), 0700), 0);

        const struct program *run = run_lab("%s", command->words);
        ck_assert_msg(rmdir(getenv("TMPDIR")) == 0, "%s %d left a file", calls[call].name, chance);
        if (fault->chances >= chance) {
            judge(run, command, call, chance);
            continue;
        }

        /* The chances have run out, so this time nothing failed. */
        assert_status(run, command->status);
        ck_assert_msg(chance > 1 || command->unused >> call & 1, "%s never called %s",
                      command->words, calls[call].name);
        if (asked && chance > 1)
            printf("%5d failures of %s in %s\n", chance - 1, calls[call].name, command->words);
        return;
    }
}

void add_tests(TCase *tests)
{
    const bool thorough = getenv("LAB_FAULT_VISITS");

    if (thorough)
        tcase_set_timeout(tests, 3600);
    for (int i = 0; i < (int)COUNT_OF(commands); i++)
        if (thorough || !commands[i].slow)
            tcase_add_loop_test(tests, a_failed_call_is_named_and_leaves_nothing, i * CALL_COUNT,
                                (i + 1) * CALL_COUNT);
}
