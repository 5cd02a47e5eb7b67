#include "cli/grade/hand-in.h"

#include "loader/file.h"
#include "loader/includes.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    DEEPEST = 4
};

/* The C files of a folder, and which of them are spoken for. */
struct folder {
    struct arena *arena;
    struct words files;
    bool taken[MAX_WORDS];
    const char *including; /* the file whose includes are being followed */
};

/* Not what archivers and build tools leave behind. */
static int is_the_students(const struct dirent *entry)
{
    return entry->d_name[0] != '.' && strcmp(entry->d_name, "__MACOSX") != 0 &&
           strcmp(entry->d_name, "CMakeFiles") != 0;
}

/* A link is not followed, since it could lead to another student's work. */
static bool list_files(struct folder *folder, const char *path, int depth, struct error *error)
{
    const char *const slash = path[strlen(path) - 1] == '/' ? "" : "/";
    struct dirent **entries;
    const int count = scandir(path, &entries, is_the_students, alphasort);

    if (count < 0)
        return (errno == EACCES ? error_invalid : error_failed)(error, "cannot read %s: %s", path,
                                                                strerror(errno));
    for (int i = 0; i < count; i++) {
        const char *const name = entries[i]->d_name;
        const char *const whole = strcmp(path, ".") == 0 && name[0] != '-'
                                      ? arena_text(folder->arena, name)
                                      : arena_format(folder->arena, "%s%s%s", path, slash, name);
        struct stat status;

        if (lstat(whole, &status) != 0)
            error_invalid(error, "cannot read %s: %s", whole, strerror(errno));
        else if (S_ISDIR(status.st_mode) && depth < DEEPEST)
            (void)list_files(folder, whole, depth + 1, error);
        else if (S_ISREG(status.st_mode) && is_c_file(name))
            (void)words_add(&folder->files, whole, error);
        free(entries[i]);
    }
    free(entries);
    return error->kind == ERROR_NONE;
}

/* The folder's own file of this name, or else the name as it is. A name with a slash is always the
 * teacher's. */
static const char *take(struct folder *folder, const char *name)
{
    for (size_t i = 0; i < folder->files.count; i++) {
        if (strcmp(basename(folder->files.items[i]), name) == 0) {
            folder->taken[i] = true;
            return folder->files.items[i];
        }
    }
    return name;
}

/* Add a word to the text of a --with. Moodle, for one, puts spaces in a folder's name. */
static const char *add_word(struct arena *arena, const char *text, const char *word)
{
    char *const longer = arena_allocate(arena, strlen(text) + 2 * strlen(word) + 2, 1);
    char *end = stpcpy(stpcpy(longer, text), text[0] ? " " : "");

    for (; *word; *end++ = *word++)
        if (*word == ' ' || *word == '\\')
            *end++ = '\\';
    return longer;
}

static const char *take_with(struct folder *folder, const char *text, struct error *error)
{
    struct words files = {0}, arguments = {0};
    const char *own = "";

    (void)program_split_with(text, &files, &arguments, error);
    for (size_t i = 0; i < files.count; i++)
        own = add_word(folder->arena, own, take(folder, files.items[i]));
    for (size_t i = 0; i < arguments.count; i++)
        own = add_word(folder->arena, own, arguments.items[i]);
    return own;
}

static bool take_included(const char *path, void *context)
{
    struct folder *const folder = context;

    for (size_t i = 0; i < folder->files.count; i++)
        folder->taken[i] |= folder->files.items[i] != folder->including &&
                            path_is_within(path, folder->files.items[i]);
    return true;
}

static bool read_folder(const char *path, struct program *program, struct arena *arena,
                        struct error *error)
{
    struct folder folder = {.arena = arena};

    if (!list_files(&folder, path, 0, error))
        return false;
    for (size_t i = 0; i < program->with.count; i++)
        program->with.items[i] = take_with(&folder, program->with.items[i], error);
    for (size_t i = 0; i < program->exec.count; i++)
        program->exec.items[i] = take(&folder, program->exec.items[i]);
    for (size_t i = 0; i < folder.files.count; i++)
        includes_find(folder.including = folder.files.items[i],
                      &(struct include_search){(const char *[]){NULL}, take_included, &folder});

    /* A program is named after its first file. */
    for (int with_main = true; with_main >= false; with_main--)
        for (size_t i = 0; i < folder.files.count; i++)
            if (!folder.taken[i] && file_has_identifier(folder.files.items[i], "main") == with_main)
                (void)words_add(&program->files, folder.files.items[i], error);
    if (program->files.count == 0)
        error_invalid(error, "%s has no C file for the program: hand in its source, as NAME.c",
                      path);
    return error->kind == ERROR_NONE;
}

bool hand_in_read(const char *path, struct program *program, struct arena *arena,
                  struct error *error)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISDIR(status.st_mode)
               ? read_folder(path, program, arena, error)
               : words_add(&program->files, path, error);
}
