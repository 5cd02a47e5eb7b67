/* The temporary folder holds:
 *
 *     include/ipclab/   the lab's headers
 *     loader/silence.h
 *     unit.c            a #line with the user's name for the file, and then its text
 *     here/NAME         the text alone. The compiler runs here, and so finds the lines to quote.
 *     solution.so */
#include "loader/compile.h"

#include "base/embedded.h"
#include "loader/folder.h"
#include "loader/hint.h"
#include "loader/tool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>
#include <wordexp.h>

#define SILENCE "loader/silence.h"

enum {
    COMPILE_SECONDS = 30,
    MAX_COMPILER_WORDS = 64,
    MAX_ARGUMENTS = 192,
};

// clang-format off
static const char *const usual_flags[] = {
    "-O2", "-gdwarf-4", "-fPIC", "-shared", "-I../include", "-o", "../solution.so", "../unit.c",

    /* The file's names mean its own functions; the dynamic linker never runs on an explored stack;
     * and whatever the result imports or constructs, the user asked for, by that name. */
    "-Wl,-Bsymbolic,-z,now", "-nostartfiles", "-fno-sanitize=all", "-U_FORTIFY_SOURCE",

    /* A call's stub would have no line to blame. */
    "-fno-plt",

    /* See runtime.c. */
    "-Wl,--wrap=stdout,--wrap=printf,--wrap=vprintf,--wrap=puts,--wrap=putchar",
    "-Wl,--wrap=__assert_fail,--wrap=__stack_chk_fail",

    /* A mistake must stay in the code, to be caught. The optimiser may otherwise drop a null
     * pointer's use, and make a loop of an endless recursion. */
    "-fno-delete-null-pointer-checks", "-fno-optimize-sibling-calls", "-fno-strict-aliasing",
    "-fwrapv", "-fstack-protector-strong",

    /* Code with these faults could do one thing under `check` and another in a run. */
    "-Werror=uninitialized", "-Werror=return-type", "-Werror=int-conversion",
    "-Werror=incompatible-pointer-types",

    /* The lab has more to say of a call such as sleep() than that its header is missing. */
    "-Wno-error=implicit-function-declaration",
};
// clang-format on

/* Left out for a compiler that complains of them. They keep an endless loop in the code, keep a
 * huge array from leaping the stack's guard, and give an unset variable the same junk in every
 * process. */
static const char *const newer_flags[] = {"-fno-finite-loops", "-fstack-clash-protection",
                                          "-ftrivial-auto-var-init=pattern"};

struct job {
    struct tool_run run;
    const struct own_file *file;
    bool silent;
    const char *compiler; /* as $CC has it */
    wordexp_t words;
    char program[PATH_MAX]; /* the first word, for use in another working folder */
    bool unknown[COUNT_OF(newer_flags)];
    int object;
};

static bool write_unit(const struct own_file *file, struct error *error)
{
    char name[4 * sizeof file->name] = "", *unit;

    for (const char *byte = file->name; *byte; byte++)
        append(name, sizeof name, "\\%03o", (unsigned char)*byte);
    if (asprintf(&unit, "#line 1 \"%s\"\n%s", name, file->text) < 0)
        return error_call(error, "malloc", ENOMEM);

    const bool ok = folder_write("unit.c", unit, error);
    free(unit);
    return ok;
}

static bool furnish(const struct own_file *file, struct error *error)
{
    char copy[PATH_MAX] = "";

    for (const struct embedded_file *each = embedded_files; each->path; each++)
        if ((strncmp(each->path, "include/", strlen("include/")) == 0 ||
             strcmp(each->path, SILENCE) == 0) &&
            !folder_write(each->path, each->text, error))
            return false;
    append(copy, sizeof copy, "here/%s", file->name);
    return write_unit(file, error) && folder_write(copy, file->text, error) &&
           (chdir("here") == 0 || error_call(error, "chdir", errno));
}

static bool run_compiler(struct job *job, struct error *error)
{
    const char *arguments[MAX_ARGUMENTS] = {job->program};
    size_t count = 1;

    for (; count < job->words.we_wordc; count++)
        arguments[count] = job->words.we_wordv[count];
    for (size_t i = 0; i < COUNT_OF(usual_flags); i++)
        arguments[count++] = usual_flags[i];
    for (size_t i = 0; i < COUNT_OF(newer_flags); i++)
        if (!job->unknown[i])
            arguments[count++] = newer_flags[i];
    if (job->silent) {
        arguments[count++] = "-include../" SILENCE;
        arguments[count++] = "-w"; /* $CC may have -Werror, and the other build has passed it */
    }
    arguments[count++] = "-iquote"; /* for the user's own headers */
    arguments[count] = job->file->folder;
    return tool_run(arguments, -1, COMPILE_SECONDS, &job->run, error);
}

static bool drop_unknown_flags(struct job *job)
{
    bool dropped = false;

    for (size_t i = 0; i < COUNT_OF(newer_flags) && job->run.ending == TOOL_FAILED; i++)
        if (!job->unknown[i] && strstr(job->run.output, newer_flags[i]))
            dropped = job->unknown[i] = true;
    return dropped;
}

static bool keep_object(struct job *job, struct error *error)
{
    const int made = open("../solution.so", O_RDONLY | O_CLOEXEC);
    ssize_t sent;

    if (made < 0)
        return error_invalid(error,
                             "'%s' made no shared object: set CC to a C compiler, such as "
                             "gcc or clang",
                             job->compiler);
    while ((sent = sendfile(job->object, made, NULL, INT_MAX)) > 0)
        continue;
    if (sent < 0)
        error_call(error, "sendfile", errno);
    (void)close(made); /* nothing was written */
    return sent == 0;
}

static bool build(void *context, struct error *error)
{
    struct job *job = context;

    if (!furnish(job->file, error))
        return false;
    do {
        if (!run_compiler(job, error))
            return false;
    } while (drop_unknown_flags(job));
    return job->run.ending != TOOL_SUCCEEDED || keep_object(job, error);
}

static bool explain(const struct job *job, struct error *error)
{
    static char words[sizeof job->run.output];
    size_t length = strlen(job->run.output);

    if (job->run.ending == TOOL_SUCCEEDED)
        return true;
    if (job->run.ending == TOOL_MISSING)
        return error_invalid(error,
                             "cannot run the C compiler '%s', which %s needs: install gcc or "
                             "clang, or set CC to the compiler's name",
                             job->compiler, job->file->name);
    if (job->run.ending == TOOL_LATE)
        return error_invalid(error,
                             "the compiler has not finished %s after %d s: look for a macro or an "
                             "#include that never ends",
                             job->file->name, COMPILE_SECONDS);

    if (length == sizeof words - 1) /* it was cut short */
        while (length > 0 && job->run.output[length - 1] != '\n')
            length--;
    while (length > 0 && job->run.output[length - 1] == '\n')
        length--;
    snprintf(words, sizeof words, "%.*s", (int)length, job->run.output);
    if (length == 0)
        return error_invalid(error,
                             "'%s' failed on %s, and said nothing: set CC to a C compiler "
                             "that works",
                             job->compiler, job->file->name);
    error->detail = words;
    error_invalid(error, "%s does not compile: mend the first error, and try again",
                  job->file->name);
    hint_append(error->message, sizeof error->message, job->file, words);
    return false;
}

static bool find_compiler(struct job *job, struct error *error)
{
    const char *const chosen = getenv("CC");

    job->compiler = chosen && chosen[strspn(chosen, " \t")] ? chosen : "cc";
    if (wordexp(job->compiler, &job->words, WRDE_NOCMD) != 0 || job->words.we_wordc == 0 ||
        job->words.we_wordc > MAX_COMPILER_WORDS)
        return error_invalid(error, "CC=%s is not understood: give a compiler, and any arguments",
                             job->compiler);

    const char *const program = job->words.we_wordv[0];
    const bool relative = program[0] != '/' && strchr(program, '/');
    if (relative && !getcwd(job->program, sizeof job->program))
        return error_call(error, "getcwd", errno);
    append(job->program, sizeof job->program, "%s%s", relative ? "/" : "", program);
    return true;
}

int own_compile(const struct own_file *file, bool silent, struct error *error)
{
    struct job job = {
        .file = file, .silent = silent, .object = memfd_create("solution", MFD_CLOEXEC)};

    if (job.object < 0) {
        error_call(error, "memfd_create", errno);
        return -1;
    }

    const bool ok = find_compiler(&job, error) && folder_work(build, &job, sizeof job.run, error) &&
                    explain(&job, error);
    wordfree(&job.words);
    if (ok)
        return job.object;
    (void)close(job.object); /* it is only memory */
    return -1;
}
