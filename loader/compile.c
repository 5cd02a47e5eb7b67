#include "loader/compile.h"

#include "base/embedded.h"
#include "loader/compiler.h"
#include "loader/messages.h"
#include "loader/pasted.h"
#include "loader/temporary-folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    SHOWN_SIZE = 6000 /* of the compiler's messages */
};

struct job {
    struct subprocess run; /* this alone comes back from the temporary folder */
    const struct compilation *compilation;
    struct compiler compiler;
    int object;
};

static bool is_wanted(const char *path, const char *const starts[])
{
    while (*starts && strncmp(path, *starts, strlen(*starts)) != 0)
        starts++;
    return *starts || strcmp(path, COMPILER_PRELUDE) == 0;
}

static bool prepare_folder(const struct compilation *compilation, struct error *error)
{
    for (const struct embedded_file *each = embedded_files; each->path; each++)
        if (is_wanted(each->path, compilation->embedded) &&
            !temporary_file_write(each->path, each->text, error))
            return false;
    return (mkdir("here", 0700) == 0 && chdir("here") == 0) ||
           error_call(error, "mkdir in the temporary folder", errno);
}

static bool keep_object(struct job *job, struct error *error)
{
    const int made = open(COMPILER_OUTPUT, O_RDONLY | O_CLOEXEC);
    ssize_t sent;

    if (made < 0 && errno != ENOENT)
        return error_call(error, "open in the temporary folder", errno);
    if (made < 0)
        return error_invalid(error,
                             "'%s' made no shared object: set CC to a C compiler, such as "
                             "gcc or clang",
                             job->compiler.command);
    while ((sent = sendfile(job->object, made, NULL, INT_MAX)) > 0)
        continue;
    if (sent < 0)
        error_call(error, "sendfile of the compiled file", errno);
    (void)close(made); /* nothing was written */
    return sent == 0;
}

/* A compiler that runs out of memory, or crashes, may have been given too little or asked too much.
 * So it is given a little less, and asked for next to nothing. If it manages that, then it had
 * room for any ordinary file. */
static enum cause try_tiny_file(struct job *job, struct error *error)
{
    static char text[] = "#include <stdio.h>\nint main(void) { return puts(\"\"); }\n";
    static const struct source_file tiny = {.name = "tiny.c", .folder = "/", .text = text};
    static struct subprocess trial = {.lower_limits = true};
    const struct unit *const unit = units_write(&tiny, 1, error);

    return unit && compiler_run(&job->compiler, unit, job->compilation->flags, &trial, error) &&
                   trial.ending == SUBPROCESS_SUCCEEDED
               ? CAUSE_INPUT
               : CAUSE_MACHINE;
}

static void name_odd_character(const struct unit *units, const char *messages, struct error *error)
{
    for (const struct unit *unit = units; unit; unit = unit->next) {
        char complaint[1];
        const int line = messages_first_error(messages, unit->name, complaint, sizeof complaint);

        if (pasted_explain(error->message, sizeof error->message, unit->name, unit->file.text,
                           line))
            return;
    }
}

static bool explain_failure(struct job *job, const struct unit *units, struct error *error)
{
    const char *const command = job->compiler.command, *const messages = job->run.output;
    const bool silent = !messages[strspn(messages, "\n")];
    enum cause cause = messages_cause(messages);

    if (job->run.ending == SUBPROCESS_MISSING) {
        job->run.output[0] = '\0';
        return error_invalid(error,
                             "cannot run the C compiler '%s', which %s needs: install gcc or "
                             "clang, or set CC to the compiler's name",
                             command, units->name);
    }
    if (job->run.ending == SUBPROCESS_LATE) {
        job->run.output[0] = '\0';
        return error_invalid(error,
                             "the compiler has not finished %s after %d s: look for a macro or an "
                             "#include that never ends",
                             units->name, COMPILER_SECONDS);
    }
    if (cause == CAUSE_UNKNOWN && !(silent && job->run.ending == SUBPROCESS_FAILED))
        cause = try_tiny_file(job, error);
    if (cause == CAUSE_MACHINE)
        return error_failed(error,
                            "the compiler '%s' could not finish %s, and the file is not the cause: "
                            "see that TMPDIR has free space, and that no limit in 'ulimit -a' is "
                            "too low",
                            command, units->name);
    if (silent)
        return error_invalid(error,
                             "'%s' failed on %s, and said nothing: set CC to a C compiler "
                             "that works",
                             command, units->name);
    error_invalid(error, "%s does not compile: mend the first error, and try again", units->name);
    name_odd_character(units, messages, error);
    return false;
}

/* In the temporary folder. */
static bool build(void *context, struct error *error)
{
    struct job *job = context;
    const struct compilation *compilation = job->compilation;
    const struct unit *units;

    if (!prepare_folder(compilation, error) ||
        !(units = units_write(compilation->files, compilation->file_count, error)) ||
        !compiler_run(&job->compiler, units, compilation->flags, &job->run, error))
        return false;
    return job->run.ending == SUBPROCESS_SUCCEEDED ? keep_object(job, error)
                                                   : explain_failure(job, units, error);
}

/* The first messages, in whole lines, or NULL if there are none. */
static const char *shorten(const char *messages)
{
    static const char *const remarks[] = {"At top level:\ncc1: note: unrecognized",
                                          "cc1: note: unrecognized"};
    static char shown[SHOWN_SIZE];
    size_t length = strnlen(messages, sizeof shown - 1);
    const char *const last_end = memrchr(messages, '\n', length);

    if (messages[length] && last_end)
        length = (size_t)(last_end - messages);

    /* After an error GCC remarks on each -Wno- that it does not know, and those are the lab's. */
    for (size_t i = 0; i < COUNT_OF(remarks); i++) {
        const char *const remark = memmem(messages, length, remarks[i], strlen(remarks[i]));

        length = remark ? (size_t)(remark - messages) : length;
    }
    while (length > 0 && messages[length - 1] == '\n')
        length--;
    snprintf(shown, sizeof shown, "%.*s", (int)length, messages);
    return length > 0 ? shown : NULL;
}

int compile(const struct compilation *compilation, struct error *error)
{
    struct job job = {.compilation = compilation, .object = memfd_create("compiled", MFD_CLOEXEC)};

    if (job.object < 0) {
        error_call(error, "memfd_create", errno);
        return -1;
    }

    const bool ok = compiler_open(&job.compiler, error) &&
                    in_temporary_folder(build, &job, sizeof job.run, error);
    compiler_close(&job.compiler);
    if (ok) {
        if (compilation->warnings)
            messages_append_warnings(job.run.output, compilation->warnings, WARNINGS_SIZE);
        return job.object;
    }
    if (job.run.ending != SUBPROCESS_SUCCEEDED)
        error->detail = shorten(job.run.output);
    (void)close(job.object); /* it is only memory */
    return -1;
}
