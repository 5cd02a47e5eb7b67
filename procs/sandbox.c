#include "procs/sandbox.h"

#include "base/heap.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wordexp.h>

/* shm_open needs this folder anyway, so it is the only one that can be written. */
#define TEMPORARY "/dev/shm"

enum {
    MOST_LINKS = 40
};

// clang-format off
static const char *const first_arguments[] = {
    "bwrap", "--unshare-all", "--cap-drop", "ALL", "--die-with-parent",
    "--proc", "/proc", "--dev", "/dev", "--tmpfs", TEMPORARY,
};

/* A compiler or an interpreter keeps its parts in these, beside the folder "bin". */
#define INSTALLED "{bin,lib,lib32,lib64,libexec,include,*-linux-*}"

/* Not all of /usr: a container may well keep a class's files in /usr/src. */
static const char *const system_patterns[] = {
    "/{bin,sbin,lib,lib32,lib64}", ("/usr/" INSTALLED), ("/usr/local/" INSTALLED),
    "/usr/{sbin,share}", "/etc/{alternatives,ld.so.cache,ld.so.conf,ld.so.conf.d}",
    "/{nix,gnu}/store",
};

/* A variable that is not here may hold a password. */
static const char *const kept_variables[] = {
    "PATH=", "CC=", "CPATH=", "LANG=", "LC_", "LD_LIBRARY_PATH=", "ASAN_OPTIONS=", "UBSAN_OPTIONS=",
};
// clang-format on

static void add(struct sandbox *sandbox, struct word_list *list, const char *word)
{
    if (reserve(&list->words, &list->capacity, list->count + 1, sizeof word, &sandbox->error))
        list->words[list->count++] = arena_text(&sandbox->arena, word);
}

static void add_option(struct sandbox *sandbox, const char *option, const char *first,
                       const char *second)
{
    add(sandbox, &sandbox->arguments, option);
    add(sandbox, &sandbox->arguments, first);
    if (second)
        add(sandbox, &sandbox->arguments, second);
}

/* Whether a path is in the list, or is under one that is. */
static bool is_covered(const struct word_list *list, const char *path)
{
    for (size_t i = 0; i < list->count; i++) {
        const size_t length = strlen(list->words[i]);

        if (strncmp(path, list->words[i], length) == 0 && (!path[length] || path[length] == '/'))
            return true;
    }
    return false;
}

/* Follow a path as the kernel does, and make the same folders and links in the sandbox, so that it
 * leads to the same place there. `place` is where it starts, and then where it ends: a path with no
 * link in it, and "" for the root. */
static bool follow(struct sandbox *sandbox, char place[PATH_MAX], const char *path, int links)
{
    if (path[0] == '/')
        place[0] = '\0';
    for (size_t length; *(path += strspn(path, "/")); path += length) {
        const size_t before = strlen(place);
        char target[PATH_MAX] = "";
        struct stat status;

        length = strcspn(path, "/");
        if (length <= 2 && strspn(path, ".") == length) {
            if (length == 2 && before > 0)
                *strrchr(place, '/') = '\0';
            continue;
        }
        append(place, PATH_MAX, "/%.*s", (int)length, path);
        if (lstat(place, &status) != 0)
            return false;

        const bool missing = !is_covered(&sandbox->shown, place);
        if (S_ISDIR(status.st_mode) && missing)
            add_option(sandbox, "--dir", place, NULL);
        if (!S_ISLNK(status.st_mode))
            continue;
        if (links == MOST_LINKS || readlink(place, target, sizeof target - 1) < 0)
            return false;
        if (missing && !is_covered(&sandbox->links, place)) {
            add_option(sandbox, "--symlink", target, place);
            add(sandbox, &sandbox->links, place);
        }
        place[before] = '\0';
        if (!follow(sandbox, place, target, links + 1))
            return false;
    }
    return true;
}

static bool reach(struct sandbox *sandbox, const char *path, char place[PATH_MAX])
{
    if (!getcwd(place, PATH_MAX))
        return error_call(&sandbox->error, "getcwd", errno);
    if (strcmp(place, "/") == 0)
        place[0] = '\0';
    return follow(sandbox, place, path, 0);
}

void sandbox_show_empty(struct sandbox *sandbox, const char *path)
{
    (void)reach(sandbox, path, (char[PATH_MAX]){0}); /* the check will say what is missing */
}

void sandbox_show(struct sandbox *sandbox, const char *path)
{
    char place[PATH_MAX];
    struct stat status;

    if (!reach(sandbox, path, place) || is_covered(&sandbox->shown, place) ||
        stat(place, &status) != 0)
        return;

    /* A FIFO, a socket or a device could be written to even on a read-only mount. */
    if (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)) {
        add_option(sandbox, "--ro-bind", place, place);
        add(sandbox, &sandbox->shown, place);
    }
}

static void show_matches(struct sandbox *sandbox, const char *pattern)
{
    glob_t found = {0};

    if (glob(pattern, GLOB_BRACE, NULL, &found) == GLOB_NOSPACE)
        error_call(&sandbox->error, "glob", ENOMEM);
    for (size_t i = 0; i < found.gl_pathc; i++)
        sandbox_show(sandbox, found.gl_pathv[i]);
    globfree(&found);
}

/* For PREFIX/bin/NAME, it shows parts of PREFIX and never all of it, as that may be a home. */
static void show_program(struct sandbox *sandbox, const char *path)
{
    char real[PATH_MAX], pattern[2 * PATH_MAX] = "";

    sandbox_show(sandbox, path);
    if (!realpath(path, real) || access(real, X_OK) != 0)
        return;
    *strrchr(real, '/') = '\0';
    if (strcmp(basename(real), "bin") != 0)
        return;
    for (const char *byte = real; byte < basename(real); byte++)
        append(pattern, sizeof pattern, "%s%c", strchr("\\*?[]{},", *byte) ? "\\" : "", *byte);
    append(pattern, sizeof pattern, INSTALLED);
    show_matches(sandbox, pattern);
}

static bool is_file(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* A word may name a file, or a program that is on the PATH. */
static void show_word(struct sandbox *sandbox, const char *word)
{
    if (is_file(word))
        show_program(sandbox, word);
    for (const char *next = getenv("PATH"); next && !strchr(word, '/');
         next = strchr(next, ':') ? strchr(next, ':') + 1 : NULL) {
        const char *const path =
            arena_format(&sandbox->arena, "%.*s/%s", (int)strcspn(next, ":"), next, word);

        if (is_file(path) && access(path, X_OK) == 0) {
            show_program(sandbox, path);
            return;
        }
    }
}

/* wordexp takes only a simple command, so the operators between those become spaces. */
void sandbox_show_command(struct sandbox *sandbox, const char *command)
{
    char *const simple = arena_allocate(&sandbox->arena, strlen(command) + 1, 1);
    char quote = '\0';
    wordexp_t words = {0};

    for (size_t i = 0; command[i]; i++) {
        simple[i] = command[i];
        if (command[i] == quote)
            quote = '\0';
        else if (!quote && strchr("'\"", command[i]))
            quote = command[i];
        else if (!quote && strchr("|&;<>()`\n", command[i]))
            simple[i] = ' ';
    }
    if (wordexp(simple, &words, WRDE_NOCMD) == WRDE_NOSPACE)
        error_call(&sandbox->error, "wordexp", ENOMEM);
    for (size_t i = 0; i < words.we_wordc; i++)
        show_word(sandbox, words.we_wordv[i]);
    wordfree(&words);
}

static int show_library(struct dl_phdr_info *library, size_t size, void *sandbox)
{
    (void)size;
    if (library->dlpi_name[0] == '/')
        sandbox_show(sandbox, library->dlpi_name);
    return 0;
}

static void choose_environment(struct sandbox *sandbox, struct word_list *list, const char *setting)
{
    for (char *const *variable = environ; *variable; variable++)
        for (size_t i = 0; i < COUNT_OF(kept_variables); i++)
            if (strncmp(*variable, kept_variables[i], strlen(kept_variables[i])) == 0)
                add(sandbox, list, *variable);
    add(sandbox, list, "TMPDIR=" TEMPORARY);
    add(sandbox, list, "HOME=" TEMPORARY);
    add(sandbox, list, setting);
    add(sandbox, list, NULL);
}

/* What was open here would stay open in there. */
static bool close_descriptors(struct error *error)
{
    glob_t open = {0};
    const bool listed = glob("/proc/self/fd/*", 0, NULL, &open) == 0;

    for (size_t i = 0; i < open.gl_pathc; i++) {
        const int descriptor = (int)strtol(basename(open.gl_pathv[i]), NULL, 10);

        if (descriptor > STDERR_FILENO)
            (void)close(descriptor); /* one of them was glob's own */
    }
    globfree(&open);
    return listed || error_failed(error, "cannot list /proc/self/fd");
}

void sandbox_enter(struct sandbox *sandbox, const char *const arguments[], const char *setting,
                   struct error *error)
{
    struct word_list command = {0}, environment = {0};
    char lab[PATH_MAX] = "", folder[PATH_MAX] = "";

    if (!realpath("/proc/self/exe", lab) || !getcwd(folder, sizeof folder))
        error_call(&sandbox->error, "realpath or getcwd", errno);
    for (size_t i = 0; i < COUNT_OF(system_patterns); i++)
        show_matches(sandbox, system_patterns[i]);
    sandbox_show(sandbox, lab);
    (void)dl_iterate_phdr(show_library, sandbox);
    sandbox_show_empty(sandbox, folder);
    add_option(sandbox, "--remount-ro", "/", NULL);
    add_option(sandbox, "--remount-ro", "/dev", NULL);
    add_option(sandbox, "--chdir", folder, NULL);
    add_option(sandbox, "--", lab, NULL);

    for (size_t i = 0; i < COUNT_OF(first_arguments); i++)
        add(sandbox, &command, first_arguments[i]);
    for (size_t i = 0; i < sandbox->arguments.count; i++)
        add(sandbox, &command, sandbox->arguments.words[i]);
    do
        add(sandbox, &command, *arguments);
    while (*arguments++);
    choose_environment(sandbox, &environment, setting);

    if (sandbox->error.kind == ERROR_NONE && close_descriptors(&sandbox->error)) {
        execvpe(first_arguments[0], (char *const *)command.words, (char *const *)environment.words);
        if (errno == ENOENT)
            error_failed(&sandbox->error, "bubblewrap is not installed");
        error_call(&sandbox->error, "exec of bwrap", errno);
    }
    *error = sandbox->error;
    free(command.words);
    free(environment.words);
}
