/* Getting a page safely into its file. */
#include "views/html/page.h"

#include "base/status.h"
#include "views/html/markup.h"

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

struct option_row page_option(struct page *page)
{
    return (struct option_row){"html", "FILE", "also write a web page there; it needs no network",
                               .text = &page->path};
}

/* The length of a path's folder, with its last slash. */
static int folder_length(const char *path)
{
    return (int)(basename(path) - path);
}

/* Where a path leads, even if nothing is there yet, in a form that can be compared. False, with
 * errno, if its folder cannot be found. */
static bool resolve(const char *path, char target[PATH_MAX])
{
    char *place = must_format("%s", path);
    char link[PATH_MAX];
    ssize_t length;

    for (int i = 0; i < MOST_LINKS && (length = readlink(place, link, sizeof link)) > 0; i++) {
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

/* The page is written to a draft beside its target, which one rename then replaces. */
struct draft {
    char target[PATH_MAX];
    char path[PATH_MAX + 32];
};

static int open_draft(const struct page *page, struct draft *draft)
{
    if (!resolve(page->path, draft->target))
        return -1;
    snprintf(draft->path, sizeof draft->path, "%.*s.run-problem-XXXXXX",
             folder_length(draft->target), draft->target);
    return mkostemp(draft->path, O_CLOEXEC);
}

void page_prepare(struct page *page)
{
    struct draft draft;
    struct stat old;

    if (!page->path || page->stream)
        return;

    const bool exists = stat(page->path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        if (!(page->stream = fopen(page->path, "we")))
            die_of_open("--html", page->path);
        return;
    }
    if (exists ? access(page->path, W_OK) != 0 : errno != ENOENT)
        die_of_open("--html", page->path);

    const int file = open_draft(page, &draft);
    if (file < 0 || unlink(draft.path) != 0 || close(file) != 0)
        die_of_open("--html", page->path);
}

void page_spare(const struct page *page, const char *option, const char *path)
{
    char ours[PATH_MAX], theirs[PATH_MAX];

    if (page->path && !page->stream && path && resolve(page->path, ours) && resolve(path, theirs) &&
        strcmp(ours, theirs) == 0)
        die(STATUS_INVALID, "--html=%s would replace the file of %s: give the page another name",
            page->path, option);
}

static bool fail(const struct page *page, const char *call, struct error *error)
{
    return error_failed(error, "%s failed for %s: %s", call, page->path, strerror(errno));
}

/* Closes the stream. */
static bool fill(const struct page *page, FILE *stream, const json_t *data, struct error *error)
{
    bool ok = (markup_write(stream, data) && fflush(stream) == 0) || fail(page, "write", error);

    if (fclose(stream) != 0 && ok)
        ok = fail(page, "close", error);
    return ok;
}

/* Those of the file that is replaced, or else those of any new file. */
static mode_t permissions_for(const char *target)
{
    const mode_t mask = umask(0);
    struct stat old;

    umask(mask);
    return stat(target, &old) == 0 ? old.st_mode & ACCESSPERMS : DEFFILEMODE & ~mask;
}

static bool replace(const struct page *page, const json_t *data, struct error *error)
{
    struct draft draft;
    const int file = open_draft(page, &draft);

    if (file < 0)
        return fail(page, "open", error);
    (void)fchmod(file, permissions_for(draft.target)); /* a FAT stick has none to set */

    FILE *stream = fdopen(file, "w");
    if (!stream) {
        fail(page, "fdopen", error);
        (void)close(file);
    } else if (fill(page, stream, data, error) &&
               (rename(draft.path, draft.target) == 0 || fail(page, "rename", error))) {
        return true;
    }
    (void)unlink(draft.path); /* the first failure is the one to report */
    return false;
}

bool page_write(struct page *page, const char *kind, json_t *data, struct error *error)
{
    /* At a limit on file size, have write fail, so that the draft is still removed. */
    const sighandler_t before = signal(SIGXFSZ, SIG_IGN);

    json_put(data, "kind", json_string(kind));

    const bool ok =
        page->stream ? fill(page, page->stream, data, error) : replace(page, data, error);
    if (before != SIG_ERR)
        (void)signal(SIGXFSZ, before);
    page->stream = NULL;
    json_decref(data);
    return ok;
}
