#include "base/output-file.h"

#include "base/status.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

/* The length of a path's folder, with its last slash. */
static int folder_length(const char *path)
{
    return (int)(basename(path) - path);
}

/* Where a path leads through so many links, even if nothing is there yet, in a form that can be
 * compared. False, with errno, if its folder cannot be found. */
static bool resolve(const char *path, int links, char target[PATH_MAX])
{
    char *place = must_format("%s", path);
    char link[PATH_MAX];
    ssize_t length;

    for (int i = 0; i < links && (length = readlink(place, link, sizeof link)) > 0; i++) {
        char *next = must_format("%.*s%.*s", link[0] == '/' ? 0 : folder_length(place), place,
                                 (int)length, link);

        free(place);
        place = next;
    }

    char *folder = must_format("%.*s.", folder_length(place), place);
    bool found = realpath(folder, target) != NULL;
    if (found && (!*basename(place) || strlen(target) + strlen(basename(place)) + 2 > PATH_MAX)) {
        errno = *basename(place) ? ENAMETOOLONG : ENOENT;
        found = false;
    }
    if (found)
        append(target, PATH_MAX, "/%s", basename(place));
    free(folder);
    free(place);
    return found;
}

bool output_same_target(const char *one, const char *other)
{
    char first[PATH_MAX], second[PATH_MAX];

    return resolve(one, MOST_LINKS, first) && resolve(other, MOST_LINKS, second) &&
           strcmp(first, second) == 0;
}

/* The text is written to a draft beside its target, which one rename then replaces. */
struct draft {
    char target[PATH_MAX];
    char path[PATH_MAX + 32];
};

static int open_draft(const char *path, struct draft *draft)
{
    /* A link to nothing is replaced, so that it cannot make us create a file somewhere else. */
    if (!resolve(path, access(path, F_OK) == 0 ? MOST_LINKS : 0, draft->target))
        return -1;
    snprintf(draft->path, sizeof draft->path, "%.*s.run-problem-XXXXXX",
             folder_length(draft->target), draft->target);
    return mkostemp(draft->path, O_CLOEXEC);
}

bool output_check(const char *option, const char *path)
{
    struct draft draft;
    struct stat old;
    const bool exists = stat(path, &old) == 0;

    if (exists)
        errno = EISDIR;
    if (exists ? S_ISDIR(old.st_mode) || access(path, W_OK) != 0 : errno != ENOENT)
        die_of_open(option, path);
    if (exists && !S_ISREG(old.st_mode))
        return false;

    const int file = open_draft(path, &draft);
    if (file < 0 || unlink(draft.path) != 0 || close(file) != 0)
        die_of_open(option, path);
    return true;
}

static bool fail(const char *path, const char *call, struct error *error)
{
    return error_failed(error, "%s failed for %s: %s", call, path, strerror(errno));
}

static bool write_and_close(const char *path, FILE *stream, output_writer *writer, const void *data,
                            struct error *error)
{
    /* At a limit on file size, have write fail, so that the draft is still removed. */
    const sighandler_t before = signal(SIGXFSZ, SIG_IGN);
    bool ok = (writer(stream, data) && fflush(stream) == 0) || fail(path, "write", error);

    if (fclose(stream) != 0 && ok)
        ok = fail(path, "close", error);
    if (before != SIG_ERR)
        (void)signal(SIGXFSZ, before);
    return ok;
}

bool output_write(const char *path, FILE *stream, output_writer *writer, const void *data,
                  struct error *error)
{
    const mode_t mask = umask(0);
    struct draft draft;
    struct stat old;
    const bool exists = stat(path, &old) == 0;

    umask(mask);
    if (!stream && exists && !S_ISREG(old.st_mode) && !(stream = fopen(path, "we")))
        return fail(path, "open", error);
    if (stream)
        return write_and_close(path, stream, writer, data, error);

    const int file = open_draft(path, &draft);
    if (file < 0)
        return fail(path, "open", error);

    /* A FAT stick has no permissions to set. */
    (void)fchmod(file, exists ? old.st_mode & ACCESSPERMS : DEFFILEMODE & ~mask);
    if (!(stream = fdopen(file, "w"))) {
        fail(path, "fdopen", error);
        (void)close(file);
    } else if (write_and_close(path, stream, writer, data, error) &&
               (rename(draft.path, draft.target) == 0 || fail(path, "rename", error))) {
        return true;
    }
    (void)unlink(draft.path); /* the first failure is the one to report */
    return false;
}
