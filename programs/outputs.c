#include "programs/outputs.h"

#include "loader/subprocess.h"
#include "programs/space.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    JUDGE_SECONDS = 10,
    QUOTED = 60,
};

const char *read_whole_file(struct arena *arena, const char *option, const char *path, size_t *size,
                            struct error *error)
{
    static char *buffer;
    const int fd = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t got = fd < 0 ? -1 : 1;

    if (!buffer && !(buffer = space_table(RESOURCE_SIZE + 1, error)))
        got = 0;
    for (*size = 0; got > 0 && (got = read(fd, buffer + *size, RESOURCE_SIZE + 1 - *size)) > 0;)
        *size += (size_t)got;
    if (got < 0)
        error_invalid(error, "%s: cannot read %s: %s", option, path, strerror(errno));
    else if (*size > RESOURCE_SIZE)
        error_invalid(error, "%s: %s is larger than 16 MB", option, path);
    if (fd >= 0)
        (void)close(fd); /* nothing was written */
    return !buffer || got < 0 || *size > RESOURCE_SIZE
               ? NULL
               : memcpy(arena_allocate(arena, *size + 1, 1), buffer, *size);
}

static const char *quote_line(struct arena *arena, const char *line, const char *end)
{
    const char *const stop = memchr(line, '\n', (size_t)(end - line));
    const long length = (stop ? stop : end) - line;

    return line == end ? "nothing"
                       : arena_format(arena, "\"%.*s\"%s", (int)(length < QUOTED ? length : QUOTED),
                                      line, stop ? "" : " with no newline");
}

static bool compare(const char *path, const char *text, size_t size, struct arena *arena,
                    const char **objection, struct error *error)
{
    size_t wanted_size, start = 0;
    const char *const wanted = read_whole_file(arena, "--expect", path, &wanted_size, error);
    int line = 1;

    if (!wanted || (size == wanted_size && memcmp(text, wanted, size) == 0))
        return wanted;
    for (size_t i = 0; i < size && i < wanted_size && text[i] == wanted[i]; i++) {
        line += text[i] == '\n';
        start = text[i] == '\n' ? i + 1 : start;
    }
    *objection = arena_format(arena, "as line %d the program prints %s, where %s has %s", line,
                              quote_line(arena, text + start, text + size), basename(path),
                              quote_line(arena, wanted + start, wanted + wanted_size));
    return true;
}

static bool ask_judge(const char *command, const char *text, size_t size, struct arena *arena,
                      const char **objection, struct error *error)
{
    static struct subprocess run;
    const int input = memfd_create("output", MFD_CLOEXEC);

    if (input < 0)
        return error_call(error, "memfd_create", errno);
    run.input = input;

    const bool ok =
        (pwrite(input, text, size, 0) == (ssize_t)size || error_call(error, "write", errno)) &&
        subprocess_run((const char *const[]){"sh", "-c", command, NULL}, JUDGE_SECONDS, &run,
                       error);
    const int said = (int)strcspn(run.output, "\n");

    (void)close(input); /* it is only memory */
    if (!ok)
        return false;
    if (run.ending == SUBPROCESS_LATE)
        return error_invalid(error, "--judge: '%s' has not finished after %d s", command,
                             JUDGE_SECONDS);
    if (run.ending == SUBPROCESS_MISSING || run.status == 126 || run.status == 127)
        return error_invalid(error, "--judge: cannot run '%s': %.*s", command, said, run.output);
    if (run.ending != SUBPROCESS_SUCCEEDED)
        *objection =
            arena_format(arena, "the judge does not accept what the program printed%s%.*s",
                         said ? ": " : "", said < 4 * QUOTED ? said : 4 * QUOTED, run.output);
    return true;
}

bool output_judge(const struct program *program, const char *text, size_t size, struct arena *arena,
                  const char **objection, struct error *error)
{
    *objection = NULL;
    if (program->expect && !compare(program->expect, text, size, arena, objection, error))
        return false;
    return *objection || !program->judge ||
           ask_judge(program->judge, text, size, arena, objection, error);
}
