/* Each call that can fail does so, at each place in turn. The program must name it, exit with 4,
 * and leave nothing behind. `make check` takes a sample of the places. With $LAB_FAULT_VISITS, all
 * fail, at that many visits each. */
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
#define NO_WORKERS (WITHOUT(SEM_OPEN) | WITHOUT(FORK))
#define NO_REGION (WITHOUT(SEM_OPEN) | WITHOUT(SHM_OPEN) | WITHOUT(POSIX_FALLOCATE) | WITHOUT(MMAP))

/* How many of the chances of each call `make check` takes, evenly spread. */
enum sample {
    MANY = 8,
    FEW = 2,
    ONE = 1, /* where each run compiles a file */
};

static const struct command {
    const char *words;
    int status;      /* when nothing fails */
    unsigned unused; /* the calls that it need not make */
    enum sample sample;
} commands[] = {
    {"barber --pace=0 --barbers=2 --customers=2 --events=events.jsonl", 0, 0, MANY},
    {"mutex --solution=semaphore --pace=0 --procs=2 --rounds=1 --json", 0, 0, FEW},
    {"mutex --solution=pthread-robust --pace=0 --procs=2 --kill=worker:0@enter", 0,
     WITHOUT(SEM_OPEN), FEW},
    {"philosophers --pace=0 --philosophers=2 --rounds=1 --html=page.html", 0, 0, FEW},
    {"race --solution=fetch-add --pace=0 --trials=2", 0, WITHOUT(SEM_OPEN), FEW},
    {"mutex --solution=semaphore --procs=2 --schedule=v1:0x2,1", 0, 0, MANY},
    {"mutex --solution=hyman --schedule=v1:0,1x4,0x2,1x2 --json", 1, WITHOUT(SEM_OPEN), FEW},
    {"check mutex --solution=hyman", 1, NO_WORKERS, MANY},
    {"check mutex --solution=hyman --html=page.html", 1, NO_WORKERS, FEW},
    {"check barber --solution=getvalue --json", 1, NO_WORKERS, FEW},
    {"fork-tree --shape=a(b(d),c) --json", 0, WITHOUT(SEM_OPEN), MANY},
    {"fork-tree --shape=loop --forks=2 --html=page.html", 0, WITHOUT(SEM_OPEN), FEW},
    {"lesson address-space", 0, WITHOUT(SEM_OPEN), MANY},
    {"lesson shm-attach --json", 0, WITHOUT(SEM_OPEN), FEW},
    {"bench --baseline=semaphore --solution=semaphore --procs=2 --trials=1 --duration=0.001", 0, 0,
     MANY},
    {"bench --solution=manager --procs=1 --trials=1 --duration=0.001 --json --html=page.html", 0,
     WITHOUT(SEM_OPEN), FEW},
    {"list mutex --json", 0, NO_REGION | WITHOUT(FORK), FEW},
    {"new mutex", 0, NO_REGION | WITHOUT(FORK) | WITHOUT(ALLOCATION), FEW},
    {"mutex --solution=./tas.c --pace=0 --procs=2 --rounds=1", 0, WITHOUT(SEM_OPEN), ONE},
    {"check mutex --solution=./tas.c", 0, WITHOUT(SEM_OPEN), ONE},
    {"grade mutex tas.c --sandbox=none --json --csv=marks.csv", 0, WITHOUT(SEM_OPEN), ONE},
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

static bool names_the_call(const char *message, enum call call)
{
    return message && strstr(message, calls[call].name) &&
           strstr(message, strerror(calls[call].reason));
}

static void judge(const struct program *run, const struct command *command, enum call call,
                  int chance)
{
    const char *failure = strstr(run->err, "run-problem: ");
    const char *mark = json_string_value(json_at(run->json, "results.0.verdict"));

    /* What fails in the check of one file is that file's mark, and the grading goes on. */
    if (run->status == 1 && mark && strcmp(mark, "failed") == 0 &&
        names_the_call(text_at(run->json, "results.0.error"), call))
        return;
    ck_assert_msg(run->status == 4 && names_the_call(failure, call) &&
                      !strstr(failure + 1, "run-problem: ") && !strstr(run->err, "Sanitizer"),
                  "%s, with %s %d failing: status %d: %.1500s %.500s", command->words,
                  calls[call].name, chance, run->status, run->err, run->out);
    if (call != CALL_WRITE && strstr(command->words, "--json")) {
        ck_assert_msg(run->json, "%s %d: not JSON: %.900s", calls[call].name, chance, run->out);
        ck_assert_str_eq(text_at(run->json, "verdict"), "failed");
    }
}

static void try_chance(const struct command *command, struct fault *fault, enum call call,
                       int chance)
{
    *fault = (struct fault){.call = call, .visits = fault->visits, .chance = chance};
    ck_assert_int_eq(mkdir(scratch_path("tmp"), 0700), 0);

    const struct program *run = run_lab("%s", command->words);
    ck_assert_msg(rmdir(scratch_path("tmp")) == 0, "%s %d left a file", calls[call].name, chance);
    if (chance > 0 && fault->chances[call] >= chance)
        judge(run, command, call, chance);
    else /* runs differ, so a late chance may not come */
        assert_status(run, command->status);
}

START_TEST(a_failed_call_is_named_and_leaves_nothing)
{
    const struct command *command = &commands[_i];
    const char *asked = getenv("LAB_FAULT_VISITS");
    struct fault *fault = share_fault();
    int counts[CALL_COUNT];

    fault->visits = asked ? (int)strtol(asked, NULL, 10) : 2;
    move_to_scratch();
    try_chance(command, fault, CALL_WRITE, 0);
    for (enum call call = 0; call < CALL_COUNT; call++)
        counts[call] = fault->chances[call];

    for (enum call call = 0; call < CALL_COUNT; call++) {
        const int count = counts[call];
        const int taken = asked || count < (int)command->sample ? count : (int)command->sample;

        ck_assert_msg(count > 0 || command->unused >> call & 1, "%s never called %s",
                      command->words, calls[call].name);
        for (int i = 0; i < taken; i++)
            try_chance(command, fault, call, 1 + (2 * i + 1) * count / (2 * taken));
        if (asked && taken > 0)
            printf("%5d failures of %s in %s\n", taken, calls[call].name, command->words);
    }
}

void add_tests(TCase *tests)
{
    if (getenv("LAB_FAULT_VISITS"))
        tcase_set_timeout(tests, 3600);
    add_table_test(tests, a_failed_call_is_named_and_leaves_nothing, commands);
}
