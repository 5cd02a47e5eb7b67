/* The temporary folder holds the embedded files, and these:
 *
 *     unit-N.c    a #line with the user's name for a file, and then its text
 *     here/NAME   the text alone. The compiler runs here, and so finds the lines to quote.
 *     output */
#include "loader/compile.h"

#include "base/embedded.h"
#include "loader/subprocess.h"
#include "loader/temporary-folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>
#include <wordexp.h>

enum {
    COMPILE_SECONDS = 30,
    MAX_ARGUMENTS = 512,
};

/* Left out for a compiler that complains of them. They keep an endless loop in the code, keep a
 * huge array from leaping the stack's guard, and give an unset variable the same junk in every
 * process. */
static const char *const newer_flags[] = {"-fno-finite-loops", "-fstack-clash-protection",
                                          "-ftrivial-auto-var-init=pattern"};

struct job {
    struct subprocess run;
    const struct compilation *compilation;
    const char *name;     /* of the first file */
    const char *compiler; /* as $CC has it */
    wordexp_t words;
    char program[PATH_MAX]; /* the first word, for use in another working folder */
    bool unknown[COUNT_OF(newer_flags)];
    int object;
};

static bool write_unit(const struct source_file *file, size_t number, struct error *error)
{
    char name[4 * sizeof file->name] = "", path[32] = "", copy[PATH_MAX] = "", *unit;

    for (const char *byte = file->name; *byte; byte++)
        append(name, sizeof name, "\\%03o", (unsigned char)*byte);
    if (asprintf(&unit, "#line 1 \"%s\"\n%s", name, file->text) < 0)
        return error_call(error, "malloc", ENOMEM);
    append(path, sizeof path, "unit-%zu.c", number);
    append(copy, sizeof copy, "here/%s", file->name);

    const bool ok =
        temporary_file_write(path, unit, error) && temporary_file_write(copy, file->text, error);
    free(unit);
    return ok;
}

static bool write_files(const struct compilation *compilation, struct error *error)
{
    for (const struct embedded_file *each = embedded_files; each->path; each++)
        for (const char *const *start = compilation->embedded; *start; start++)
            if (strncmp(each->path, *start, strlen(*start)) == 0 &&
                !temporary_file_write(each->path, each->text, error))
                return false;
    for (size_t i = 0; i < compilation->file_count; i++)
        if (!write_unit(&compilation->files[i], i, error))
            return false;
    return chdir("here") == 0 || error_call(error, "chdir", errno);
}

struct arguments {
    const char *words[MAX_ARGUMENTS + 1];
    size_t count; /* it may pass the maximum */
};

static void add(struct arguments *arguments, const char *word)
{
    if (arguments->count++ < MAX_ARGUMENTS)
        arguments->words[arguments->count - 1] = word;
}

static bool run_compiler(struct job *job, struct error *error)
{
    const struct compilation *compilation = job->compilation;
    struct arguments arguments = {{job->program}, 1};
    char units[MAX_ARGUMENTS][32];

    for (size_t i = 1; i < job->words.we_wordc; i++)
        add(&arguments, job->words.we_wordv[i]);
    add(&arguments, "-gdwarf-4");
    add(&arguments, "-o");
    add(&arguments, "../output");
    for (size_t i = 0; i < COUNT_OF(newer_flags); i++)
        if (!job->unknown[i])
            add(&arguments, newer_flags[i]);
    for (size_t i = 0; i < compilation->file_count && i < MAX_ARGUMENTS; i++) {
        snprintf(units[i], sizeof units[i], "../unit-%zu.c", i);
        add(&arguments, units[i]);
        add(&arguments, "-iquote"); /* for the user's own headers */
        add(&arguments, compilation->files[i].folder);
    }
    for (const char *const *flag = compilation->flags; *flag; flag++)
        add(&arguments, *flag);
    if (arguments.count > MAX_ARGUMENTS)
        return error_invalid(error, "the compiler would get more than %d arguments", MAX_ARGUMENTS);
    return subprocess_run(arguments.words, COMPILE_SECONDS, &job->run, error);
}

static bool drop_unknown_flags(struct job *job)
{
    bool dropped = false;

    for (size_t i = 0; i < COUNT_OF(newer_flags) && job->run.ending == SUBPROCESS_FAILED; i++)
        if (!job->unknown[i] && strstr(job->run.output, newer_flags[i]))
            dropped = job->unknown[i] = true;
    return dropped;
}

static bool keep_object(struct job *job, struct error *error)
{
    const int made = open("../output", O_RDONLY | O_CLOEXEC);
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

    if (!write_files(job->compilation, error))
        return false;
    do {
        if (!run_compiler(job, error))
            return false;
    } while (drop_unknown_flags(job));
    return job->run.ending != SUBPROCESS_SUCCEEDED || keep_object(job, error);
}

static bool explain(const struct job *job, struct error *error)
{
    static char words[sizeof job->run.output];
    size_t length = strlen(job->run.output);

    if (job->run.ending == SUBPROCESS_SUCCEEDED)
        return true;
    if (job->run.ending == SUBPROCESS_MISSING)
        return error_invalid(error,
                             "cannot run the C compiler '%s', which %s needs: install gcc or "
                             "clang, or set CC to the compiler's name",
                             job->compiler, job->name);
    if (job->run.ending == SUBPROCESS_LATE)
        return error_invalid(error,
                             "the compiler has not finished %s after %d s: look for a macro or an "
                             "#include that never ends",
                             job->name, COMPILE_SECONDS);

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
                             job->compiler, job->name);
    error->detail = words;
    return error_invalid(error, "%s does not compile: mend the first error, and try again",
                         job->name);
}

static bool find_compiler(struct job *job, struct error *error)
{
    const char *const chosen = getenv("CC");

    job->compiler = chosen && chosen[strspn(chosen, " \t")] ? chosen : "cc";
    if (wordexp(job->compiler, &job->words, WRDE_NOCMD) != 0 || job->words.we_wordc == 0)
        return error_invalid(error, "CC=%s is not understood: give a compiler, and any arguments",
                             job->compiler);

    const char *const program = job->words.we_wordv[0];
    const bool relative = program[0] != '/' && strchr(program, '/');
    if (relative && !getcwd(job->program, sizeof job->program))
        return error_call(error, "getcwd", errno);
    append(job->program, sizeof job->program, "%s%s", relative ? "/" : "", program);
    return true;
}

int compile(const struct compilation *compilation, struct error *error)
{
    struct job job = {.compilation = compilation,
                      .name = compilation->files[0].name,
                      .object = memfd_create("compiled", MFD_CLOEXEC)};

    if (job.object < 0) {
        error_call(error, "memfd_create", errno);
        return -1;
    }

    const bool ok = find_compiler(&job, error) &&
                    in_temporary_folder(build, &job, sizeof job.run, error) && explain(&job, error);
    wordfree(&job.words);
    if (ok)
        return job.object;
    (void)close(job.object); /* it is only memory */
    return -1;
}
