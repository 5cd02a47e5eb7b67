#include "loader/includes.h"

#include "loader/file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_HEADERS = 200
};

struct walk {
    const struct include_search *search;
    char root[PATH_MAX]; /* the C file's folder */
    struct {
        dev_t device;
        ino_t inode;
    } seen[MOST_HEADERS];
    size_t seen_count;
};

static void scan(struct walk *walk, const char *path);

static bool is_named_like_c(const char *path)
{
    static const char *const endings[] = {".h", ".hpp", ".inc", ".def", ".c"};
    const char *const ending = strrchr(path, '.');

    for (size_t i = 0; ending && i < COUNT_OF(endings); i++)
        if (strcasecmp(ending, endings[i]) == 0)
            return true;
    return false;
}

bool path_is_within(const char *path, const char *place)
{
    char inner[PATH_MAX], outer[PATH_MAX];

    if (!realpath(path, inner) || !realpath(place, outer))
        return false;

    const size_t length = outer[1] ? strlen(outer) : 0;
    return strncmp(inner, outer, length) == 0 && (inner[length] == '/' || !inner[length]);
}

static bool is_within_reach(const struct walk *walk, const char *real_path)
{
    for (const char *const *folder = walk->search->folders; *folder; folder++)
        if (path_is_within(real_path, *folder))
            return true;
    return path_is_within(real_path, walk->root);
}

static bool is_new(struct walk *walk, const struct stat *status)
{
    for (size_t i = 0; i < walk->seen_count; i++)
        if (walk->seen[i].device == status->st_dev && walk->seen[i].inode == status->st_ino)
            return false;
    if (walk->seen_count == MOST_HEADERS)
        return false;
    walk->seen[walk->seen_count].device = status->st_dev;
    walk->seen[walk->seen_count++].inode = status->st_ino;
    return true;
}

static void look_in(struct walk *walk, const char *folder, const char *name, int length)
{
    char path[PATH_MAX] = "", real[PATH_MAX];
    struct stat status;

    append(path, sizeof path, "%s/%.*s", *name == '/' ? "" : folder, length, name);
    if (realpath(path, real) && is_named_like_c(real) && is_within_reach(walk, real) &&
        stat(real, &status) == 0 && S_ISREG(status.st_mode) &&
        walk->search->found(path, walk->search->context) && is_new(walk, &status))
        scan(walk, path);
}

static void scan_directive(struct walk *walk, const char *folder, const char *line)
{
    while (*(line += strcspn(line, "\"<\n")) == '"' || *line == '<') {
        const char *const name = line + 1;
        const int length = (int)strcspn(name, *line == '"' ? "\"\n" : ">\n");

        look_in(walk, folder, name, length);
        look_in(walk, walk->root, name, length);
        for (const char *const *other = walk->search->folders; *other; other++)
            look_in(walk, *other, name, length);
        line = name + length + (name[length] == '"');
    }
}

static void scan(struct walk *walk, const char *path)
{
    struct source_file file;

    if (!source_file_read(&file, path, &(struct error){0}))
        return;
    if (!walk->root[0])
        append(walk->root, sizeof walk->root, "%s", file.folder);
    for (const char *hash = file.text; (hash = strchr(hash, '#')); hash = strchrnul(hash, '\n'))
        scan_directive(walk, file.folder, hash);
    free(file.text);
}

void includes_find(const char *path, const struct include_search *search)
{
    scan(&(struct walk){.search = search}, path);
}
