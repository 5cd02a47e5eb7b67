#include "cli/source.h"

#include "cli/embedded.h"

#include <stdlib.h>
#include <string.h>

static struct embedded_file users_file; /* a process loads at most one */

void source_add(const char *path, const char *text)
{
    users_file = (struct embedded_file){path, text, strlen(text)};
}

void source_locate(site_id site, struct source_place *place)
{
    const char *const where = site_text(site), *const colon = strrchr(where, ':');
    char path[PATH_MAX] = "";

    *place = (struct source_place){0};
    if (!colon)
        return;
    append(path, sizeof path, "%.*s", (int)(colon - where), where);
    append(place->name, sizeof place->name, "%s", basename(path));
    place->line = (int)strtol(colon + 1, NULL, 10);

    const struct embedded_file *file =
        users_file.path && strcmp(users_file.path, path) == 0 ? &users_file : embedded_find(path);
    if (!file)
        return;
    place->path = file->path;
    place->text = file->text;

    const char *line = file->text;
    for (int number = 1; number < place->line && *line; number++)
        line = *(line = strchrnul(line, '\n')) ? line + 1 : line;
    line += strspn(line, " \t");
    append(place->code, sizeof place->code, "%.*s", (int)strcspn(line, "\n"), line);
}
