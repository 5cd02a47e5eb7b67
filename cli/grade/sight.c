#include "cli/grade/sight.h"

#include "loader/compiler.h"
#include "loader/includes.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_FOLDERS = 128
};

struct folders {
    const char *paths[MOST_FOLDERS + 1];
    size_t count;
};

static void add_folder(struct sandbox *sandbox, struct folders *folders, const char *path)
{
    if (folders->count < MOST_FOLDERS && path && path[0]) {
        folders->paths[folders->count++] = arena_text(&sandbox->arena, path);
        sandbox_show_empty(sandbox, path);
    }
}

struct sight sight_begin(struct sandbox *sandbox, const struct marks *marks,
                         const struct mark *mark, const char *const folders[])
{
    struct folders *const all = arena_allocate(&sandbox->arena, 1, sizeof *all);
    struct compiler compiler;

    while (*folders)
        add_folder(sandbox, all, *folders++);
    for (const char *next = getenv("CPATH"); next && *next; next += strspn(next, ":")) {
        const int length = (int)strcspn(next, ":");

        add_folder(sandbox, all, arena_format(&sandbox->arena, "%.*s", length, next));
        next += length;
    }
    if (compiler_open(&compiler, &sandbox->error)) {
        sandbox_show_command(sandbox, compiler.command);
        for (char *const *word = compiler.words.we_wordv; *word; word++)
            if (strncmp(*word, "-I", 2) == 0)
                add_folder(sandbox, all, (*word)[2] ? *word + 2 : word[1]);
    }
    compiler_close(&compiler);
    return (struct sight){sandbox, marks, mark, all->paths};
}

static bool show_header(const char *path, void *context)
{
    const struct sight *const sight = context;

    if (!path_is_within(path, sight->mark->path))
        for (size_t i = 0; i < sight->marks->count; i++)
            if (path_is_within(path, sight->marks->files[i].path) &&
                !path_is_within(sight->mark->path, sight->marks->files[i].path))
                return false;
    sandbox_show(sight->sandbox, path);
    return true;
}

void sight_add_source(const struct sight *sight, const char *path)
{
    struct sight context = *sight;
    struct stat status;

    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        sandbox_show_empty(sight->sandbox, path); /* enough to be refused for what it is */
    else
        sandbox_show(sight->sandbox, path);
    includes_find(path, &(struct include_search){sight->folders, show_header, &context});
}
