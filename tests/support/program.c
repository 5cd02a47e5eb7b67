#include "tests/support/program.h"

#include "base/child.h"
#include "base/clock.h"
#include "base/heap.h"

#include <check.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MAX_WORDS = 64
};

/* Blocks stay reachable from here, so that LeakSanitizer reports only the lab's own leaks. */
static void *keep(void *block)
{
    static void **kept;
    static size_t count, capacity;
    struct error error = {0};

    if (!block || !reserve(&kept, &capacity, count + 1, sizeof *kept, &error))
        abort();
    return kept[count++] = block;
}

__attribute__((format(printf, 1, 0))) static char *format_text(const char *format, va_list list)
{
    char *text;

    if (vasprintf(&text, format, list) < 0)
        abort();
    return keep(text);
}

#define FORMAT_INTO(text, format)                                                                  \
    va_list list;                                                                                  \
    va_start(list, format);                                                                        \
    char *const text = format_text(format, list); /* NOLINT(bugprone-macro-parentheses) */         \
    va_end(list)

char *text_of(const char *format, ...)
{
    FORMAT_INTO(text, format);
    return text;
}

const char *lab_program(void)
{
    if (!getenv("LAB_PROGRAM"))
        ck_assert_int_eq(setenv("LAB_PROGRAM", keep(realpath("run-problem", NULL)), 1), 0);
    return getenv("LAB_PROGRAM");
}

char *source_path(const char *path)
{
    const char *top = getenv("LAB_SOURCE");

    return text_of("%s/%s", top ? top : (char *)keep(realpath(".", NULL)), path);
}

static char scratch[] = "/tmp/ipclab-test-XXXXXX";
static pid_t scratch_owner;

static int remove_one(const char *path, const struct stat *info, int type, struct FTW *place)
{
    (void)info, (void)type, (void)place;
    return remove(path);
}

static void remove_scratch(void)
{
    if (getpid() == scratch_owner && nftw(scratch, remove_one, 8, FTW_DEPTH | FTW_PHYS) != 0)
        perror(scratch);
}

char *scratch_path(const char *name)
{
    if (!scratch_owner) {
        ck_assert_ptr_nonnull(mkdtemp(scratch));
        scratch_owner = getpid();
        ck_assert_int_eq(atexit(remove_scratch), 0);
    }
    return text_of("%s/%s", scratch, name);
}

char *read_file(const char *path)
{
    FILE *file = fopen(path, "r");
    char *text = NULL;
    size_t size = 0;

    ck_assert_msg(file, "cannot open %s", path);

    const ssize_t length = getdelim(&text, &size, '\0', file);
    ck_assert_int_eq(fclose(file), 0);
    keep(text);
    return length < 0 ? text_of("%s", "") : text;
}

void write_file(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "w");

    ck_assert_msg(file, "cannot create %s", path);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
}

struct program *start_program(const char *const argv[])
{
    struct program *program = keep(calloc(1, sizeof *program));
    struct error error = {0};
    int out[2], err[2];

    lab_program();
    /* Whatever the program leaves running becomes our child, where finish_program will find it. */
    ck_assert_int_eq(prctl(PR_SET_CHILD_SUBREAPER, 1), 0);
    ck_assert_int_eq(pipe2(out, O_CLOEXEC), 0);
    ck_assert_int_eq(pipe2(err, O_CLOEXEC), 0);
    program->pid = child_fork(&error);
    if (program->pid == 0) {
        const int nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);

        if (setpgid(0, 0) == 0 && dup2(nothing, 0) == 0 && dup2(out[1], 1) == 1 &&
            dup2(err[1], 2) == 2)
            execvp(argv[0], (char *const *)argv);
        _exit(127);
    }
    ck_assert_msg(program->pid > 0, "%s", error.message);
    ck_assert(close(out[1]) == 0 && close(err[1]) == 0);
    program->pipes[0] = out[0];
    program->pipes[1] = err[0];
    program->out = calloc(1, 1);
    program->err = calloc(1, 1);
    return program;
}

/* Wait for more output. Returns false when both pipes have ended. */
static bool read_more(struct program *program)
{
    static char chunk[1 << 16];
    struct pollfd ready[] = {{program->pipes[0], POLLIN, 0}, {program->pipes[1], POLLIN, 0}};

    if (ready[0].fd < 0 && ready[1].fd < 0)
        return false;
    if (poll(ready, 2, -1) < 0)
        return errno == EINTR;
    for (int i = 0; i < 2; i++) {
        char **text = i ? &program->err : &program->out;

        if (!ready[i].revents)
            continue;

        const ssize_t length = read(ready[i].fd, chunk, sizeof chunk);
        if (length <= 0) {
            ck_assert_int_eq(close(ready[i].fd), 0);
            program->pipes[i] = -1;
            continue;
        }

        const size_t used = strlen(*text);
        char *longer = realloc(*text, used + (size_t)length + 1);
        if (!longer)
            abort();
        *(char *)mempcpy(longer + used, chunk, (size_t)length) = '\0';
        *text = longer;
    }
    return true;
}

void await_output(struct program *program, const char *part)
{
    while (!strstr(program->out, part))
        if (!read_more(program))
            ck_abort_msg("it ended without \"%s\": %.700s %.1500s", part, program->err,
                         program->out);
}

static void assert_nothing_left(pid_t pid)
{
    const int64_t deadline = clock_now() + 20 * SECOND;
    glob_t found;
    pid_t orphan;

    /* After SIGKILL to the supervisor, its descendants need a moment to die too. */
    while ((orphan = child_wait(-pid, NULL, WNOHANG)) >= 0) {
        if (orphan > 0)
            continue;
        if (clock_now() > deadline) {
            kill(-pid, SIGKILL);
            ck_abort_msg("a process was left running");
        }
        clock_sleep(MILLISECOND);
    }
    ck_assert_int_eq(glob(text_of("/dev/shm/*ipclab-%ld-*", (long)pid), 0, NULL, &found),
                     GLOB_NOMATCH);
}

void finish_program(struct program *program)
{
    int status;

    while (read_more(program))
        continue;
    ck_assert_int_eq(child_wait(program->pid, &status, 0), program->pid);
    program->status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
    program->json = json_loads(program->out, 0, NULL);
    assert_nothing_left(program->pid);
}

static struct program *start_words(char *words)
{
    const char *argv[MAX_WORDS + 1] = {lab_program()};
    size_t count = 1;

    for (const char *word = strtok(words, " "); word; word = strtok(NULL, " ")) {
        ck_assert_uint_lt(count, MAX_WORDS);
        argv[count++] = word;
    }
    return start_program(argv);
}

struct program *start_lab(const char *format, ...)
{
    FORMAT_INTO(words, format);
    return start_words(words);
}

struct program *run_lab(const char *format, ...)
{
    FORMAT_INTO(words, format);

    struct program *program = start_words(words);
    finish_program(program);
    return program;
}

struct program *run_shell(const char *format, ...)
{
    FORMAT_INTO(command, format);

    struct program *program = start_program((const char *const[]){"sh", "-c", command, NULL});
    finish_program(program);
    return program;
}

json_t *json_at(json_t *value, const char *path)
{
    char *rest = text_of("%s", path);

    for (const char *key = strsep(&rest, "."); key && value; key = strsep(&rest, "."))
        value = json_is_array(value) ? json_array_get(value, strtoul(key, NULL, 10))
                                     : json_object_get(value, key);
    return value;
}

const char *text_at(json_t *value, const char *path)
{
    const char *text = json_string_value(json_at(value, path));

    ck_assert_msg(text, "no string at %s", path);
    return text;
}

long long number_at(json_t *value, const char *path)
{
    json_t *number = json_at(value, path);

    ck_assert_msg(json_is_integer(number), "no integer at %s", path);
    return json_integer_value(number);
}
